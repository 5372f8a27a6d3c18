#include "construct/lcp/sample_neighbours.h"

#include <algorithm>
#include <optional>

#include "construct/lcp_packing.h"
#include "construct/sample/minimisers.h"
#include "extmem/distribute/range_sort.h"

namespace exsa {
namespace {

/// An item is `rank | letters | gap | is_clear | position`. The letters are those of a window
/// before the sample, which is clear if it has no break. The gap is the distance to the sample
/// before, or zero if that is not within the window or lies beyond a break.
class ContextLayout {
 public:
  explicit ContextLayout(const SampledText& text)
      : rank_(text.sample_count),
        letter_bits_(text.chunks.layout.letter_bits()),
        position_bits_(text.chunks.layout.position_bits()),
        window_(text.sampling == Sampling::everything
                    ? 1
                    : KeyMinimisers(text.chunks.layout).window()) {}

  const LeadingField& rank() const { return rank_; }
  std::uint64_t window() const { return window_; }

  /// `word` starts with the window, and `letters_before` counts back to the last break.
  Uint128 make(std::uint64_t rank, std::uint64_t word, std::uint64_t gap,
               std::uint64_t letters_before, Position position) const {
    const std::uint64_t context = word >> (64 - window_ * letter_bits_) << kFactBits |
                                  (gap <= std::min(window_, letters_before) ? gap : 0) << 1 |
                                  std::uint64_t{letters_before >= window_};
    return rank_.place(rank) | Uint128{context} << position_bits_ | std::uint64_t{position};
  }

  Position position(Uint128 item) const {
    return static_cast<std::uint64_t>(item) & low_bits(position_bits_);
  }

  // These two are for neighbours with the same key.

  bool is_reducible(Uint128 previous, Uint128 item) const {
    const std::uint64_t gap = context(item) >> 1 & low_bits(kFactBits - 1);
    const std::uint64_t gap_and_its_letters = low_bits(kFactBits + gap * letter_bits_) - 1;
    return gap != 0 && (context(previous ^ item) & gap_and_its_letters) == 0;
  }
  bool follows(Uint128 previous, Uint128 item) const {
    return (context(item) & 1) != 0 && context(previous ^ item) == 0;
  }

 private:
  static constexpr unsigned kFactBits = 6;

  std::uint64_t context(Uint128 item) const {
    return static_cast<std::uint64_t>(item >> position_bits_) &
           low_bits(window_ * letter_bits_ + kFactBits);
  }

  LeadingField rank_;
  unsigned letter_bits_;
  unsigned position_bits_;
  std::uint64_t window_;
};

class ContextScanner final : public ItemScanner {
 public:
  ContextScanner(const NeighbourJob& job, MemoryBudget& budget)
      : sample_(job.sample),
        layout_(sample_),
        takes_all_(job.runs != nullptr),
        text_(sample_.chunks, budget),
        marks_(sample_.chunks, budget),
        ranks_(sample_.ranks, sample_.entry_bytes(), sample_.chunks.chunk_positions, budget),
        items_(budget, sample_.chunks.chunk_positions, Contents::any) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    if (!text_.load(chunk)) return {};
    marks_.load(sample_.marks, chunk);
    const auto ranks = ranks_.load(marks_.samples_before(), marks_.sample_count());
    const ContextLayout layout = layout_;
    const ChunkCodes codes = text_.codes();
    Selector selector(bounds, items_.data());
    std::uint64_t number = 0;
    // The text's first sample has none before it, so it gets one that is too far away to matter.
    std::uint64_t last_offset =
        (marks_.samples_before() == 0 ? kAllOnes / 2 : marks_.last_sample_before()) - text_.begin();
    text_.for_each_stretch([&](const Stretch& stretch) {
      marks_.for_each_sample(stretch.begin, stretch.break_offset, [&](std::uint64_t offset) {
        const std::uint64_t entry = ranks[++number];
        const std::uint64_t gap = offset - std::exchange(last_offset, offset);
        if (!takes_all_ && NameString::is_unique(entry)) return;
        selector.offer(layout.make(NameString::name_of(entry), codes.word(offset - layout.window()),
                                   gap, stretch.letters_before + offset - stretch.begin,
                                   text_.begin() + offset));
      });
    });
    return selector.selection();
  }

 private:
  const RankedSample& sample_;
  ContextLayout layout_;
  bool takes_all_;
  TextChunk text_;
  ChunkMarks marks_;
  ChunkEntries ranks_;
  Buffer<Uint128> items_;
};

/// One thread's part of RunFiles.
class RunWriters {
 public:
  RunWriters(RunFiles& files, unsigned position_bytes, MemoryBudget& budget)
      : heads_(files.heads, budget), positions_(files.positions, position_bytes, budget) {}

  void begin_range(std::uint64_t rank) { positions_.move_to(rank); }
  void add(Position position, bool follows) {
    positions_.push(position);
    if (!follows) {
      end_run();
      head_ = position;
    }
    ++length_;
  }
  void finish() {
    end_run();
    heads_.flush();
    positions_.flush();
  }

 private:
  void end_run() {
    if (length_ > 0) heads_.push(head_, std::exchange(length_, 0));
  }

  PairFile::Writer heads_;
  IntegerWriter positions_;
  Position head_ = 0;
  std::uint64_t length_ = 0;
};

class NeighbourFinder final : public RangeConsumer {
 public:
  static constexpr std::uint64_t kMemory =
      2 * PairFile::Writer::kMemory + 2 * IntegerWriter::kMemory;

  NeighbourFinder(const NeighbourJob& job, MemoryBudget& budget)
      : layout_(job.sample),
        key_lcps_(job.key_lcps, budget, {.bytes = 0, .block_bytes = 32 * kKiB}),
        irreducible_(job.irreducible, budget) {
    if (job.runs != nullptr)
      runs_.emplace(*job.runs, bytes_for(job.sample.chunks.text.length), budget);
  }

  void consume(const SortedRange& range) override {
    if (runs_) runs_->begin_range(range.ranks.begin);
    const ContextLayout layout = layout_;
    Uint128 previous = range.previous;
    range.for_each([&](Uint128 item) {
      const std::uint64_t rank = layout.rank().of(item);
      const bool is_tied = LcpPacking::is_tied(key_lcps_.get<std::uint8_t>(rank));
      if (is_tied && !layout.is_reducible(previous, item)) {
        irreducible_.push(layout.position(item), layout.position(previous));
      }
      if (runs_) {
        runs_->add(layout.position(item), is_tied && rank % ItemLayout::kLongestRun != 0 &&
                                              layout.follows(previous, item));
      }
      previous = item;
    });
  }

  void finish() override {
    irreducible_.flush();
    if (runs_) runs_->finish();
  }

 private:
  ContextLayout layout_;
  PagedFile key_lcps_;
  PairFile::Writer irreducible_;
  std::optional<RunWriters> runs_;
};

}  // namespace

void find_sample_neighbours(const NeighbourJob& job, Workspace& workspace,
                            const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  const std::uint64_t samples = job.sample.sample_count;
  const std::uint64_t count = job.runs != nullptr ? samples : job.tied_count;
  const LeadingField rank(samples);
  RangeSort({.chunk_count = job.sample.chunks.chunk_count(),
             .rank_count = count,
             .make_scanner = [&] { return std::make_unique<ContextScanner>(job, budget); },
             .together_bits = rank.together_bits(ItemLayout::kLongestRun)},
            // The sort is told of more items than there may be, so that all threads share the scan.
            rank.slices(ItemLayout::kLongestRun, std::clamp(4 * count, samples / 16, samples)),
            job.pass_items, workspace)
      .sort_all({.memory = NeighbourFinder::kMemory,
                 .make = [&] { return std::make_unique<NeighbourFinder>(job, budget); }},
                progress);
}

}  // namespace exsa
