#include "construct/lcp/sample_lcps.h"

#include <algorithm>

#include "extmem/distribute/range_sort.h"
#include "extmem/distribute/scatter.h"

namespace exsa {
namespace {

/// Sorts pairs of a sample's position and a value, and reads them beside the samples of the text.
class SampleSweep : public RangeConsumer {
 public:
  static constexpr std::uint64_t kMemory = 256 * kKiB;

  static void run(const RankedSample& sample, const PairFile& values, std::uint64_t pass_items,
                  const Consumers& consumers, Workspace& workspace, const Progress& progress) {
    const LeadingField position(sample.chunks.text.length);
    ItemSource items = values.items(
        [&](std::uint64_t place, std::uint64_t value) { return position.place(place) | value; },
        workspace.memory());
    items.together_bits = position.together_bits(sample.chunks.chunk_positions);
    // Every sample is visited, however few have values. So the sort is told of more items than
    // there are, which gives it more buckets and threads.
    const std::uint64_t planned =
        std::clamp(4 * values.size(), sample.sample_count / 16, sample.sample_count);
    RangeSort(items, position.slices(sample.chunks.chunk_positions, planned), pass_items, workspace)
        .sort_all(consumers, progress);
  }

 protected:
  struct Sample {
    Position position;
    std::uint64_t number;
    std::uint64_t rank_entry;
    bool has_value;
    std::uint64_t value;  ///< Its own, or else the last before it.
  };

  SampleSweep(const RankedSample& sample, MemoryBudget& budget)
      : sample_(sample),
        position_(sample.chunks.text.length),
        marks_(sample.chunks, budget),
        ranks_(sample.ranks, sample.entry_bytes(), sample.chunks.chunk_positions, budget) {}

  template <class Visitor>
  void for_each_sample(const SortedRange& range, bool with_ranks, Visitor visit) {
    const std::uint64_t chunk_positions = sample_.chunks.chunk_positions;
    const Span positions{position_.of(range.bounds.low), position_.of(range.bounds.high)};
    auto value = static_cast<std::uint64_t>(range.previous);
    auto batch = range.next_batch();
    // A chunk's last samples may lie in the next.
    for (std::uint64_t chunk = subtract_or_zero(positions.begin / chunk_positions, 1);
         chunk * chunk_positions < positions.end; ++chunk) {
      marks_.load(sample_.marks, chunk);
      const std::uint64_t before = marks_.samples_before();
      const auto ranks = ranks_.load(before, with_ranks ? marks_.sample_count() : 0);
      std::uint64_t count = 0;
      marks_.for_each_sample(0, kAllOnes, [&](std::uint64_t offset) {
        const std::uint64_t position = chunk * chunk_positions + offset;
        ++count;
        if (!positions.contains(position)) return;
        const bool has_value = !batch.empty() && position_.of(batch.front()) == position;
        if (has_value) {
          value = static_cast<std::uint64_t>(batch.front());
          batch = batch.size() > 1 ? batch.subspan(1) : range.next_batch();
        }
        visit(Sample{position, before + count - 1, ranks[count], has_value, value});
      });
    }
  }

 private:
  const RankedSample& sample_;
  LeadingField position_;
  ChunkMarks marks_;
  ChunkEntries ranks_;
};

class SampleLcpSweep final : public SampleSweep {
 public:
  SampleLcpSweep(const SampleLcpJob& job, Scatter& packed_lcps, MemoryBudget& budget)
      : SampleSweep(job.sample, budget),
        coding_(job.coding),
        packed_lcps_(packed_lcps, packed_lcps.writer_memory()) {}

  void consume(const SortedRange& range) override {
    for_each_sample(range, true, [&](const Sample& sample) {
      // The first sample of a group with equal keys may get a wrong value here. It is never used,
      // as that sample's LCP follows from the keys alone.
      if (NameString::is_unique(sample.rank_entry) || coding_.lcp(sample.value) < sample.position) {
        return;
      }
      packed_lcps_.assign(NameString::name_of(sample.rank_entry),
                          sample.value - coding_.of_letters(sample.position));
    });
  }
  void finish() override { packed_lcps_.finish(); }

 private:
  LcpPacking coding_;
  Scatter::Writer packed_lcps_;
};

class RunLengthSweep final : public SampleSweep {
 public:
  RunLengthSweep(const RankedSample& sample, const File& run_lengths, MemoryBudget& budget)
      : SampleSweep(sample, budget), lengths_(run_lengths, 1, budget) {}

  void consume(const SortedRange& range) override {
    bool is_first = true;
    for_each_sample(range, false, [&](const Sample& sample) {
      if (std::exchange(is_first, false)) lengths_.move_to(sample.number);
      lengths_.push(sample.has_value ? sample.value : 0);
    });
  }
  void finish() override { lengths_.flush(); }

 private:
  IntegerWriter lengths_;
};

}  // namespace

void write_sample_lcps(const SampleLcpJob& job, Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  Scatter tied(workspace, job.sample.sample_count);
  SampleSweep::run(job.sample, job.match_ends, job.pass_items,
                   {.memory = SampleSweep::kMemory + tied.writer_memory(),
                    .make = [&] { return std::make_unique<SampleLcpSweep>(job, tied, budget); }},
                   workspace, progress);
  tied.drain(Scatter::Order::any, [&](std::uint64_t rank, std::span<const std::uint64_t> values) {
    PagedFile key_lcps(job.key_lcps, budget, Caching::sequential());
    IntegerWriter packed_lcps(job.packed_lcps, job.packed_lcp_bytes, budget, rank);
    for (const std::uint64_t value : values) {
      const std::uint64_t of_keys = key_lcps.get<std::uint8_t>(rank++);
      packed_lcps.push(LcpPacking::is_tied(of_keys) ? value : of_keys);
    }
    packed_lcps.flush();
  });
}

void write_run_lengths(const RankedSample& sample, const PairFile& heads, std::uint64_t pass_items,
                       const File& run_lengths, Workspace& workspace, const Progress& progress) {
  SampleSweep::run(sample, heads, pass_items,
                   {.memory = SampleSweep::kMemory + IntegerWriter::kMemory,
                    .make =
                        [&] {
                          return std::make_unique<RunLengthSweep>(sample, run_lengths,
                                                                  workspace.memory());
                        }},
                   workspace, progress);
}

}  // namespace exsa
