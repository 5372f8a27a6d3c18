#include "construct/sort/array_finisher.h"

#include <algorithm>
#include <array>
#include <vector>

#include "construct/lcp_packing.h"
#include "extmem/memory/plan.h"
#include "index/lcp_coding.h"

namespace exsa {
namespace {

using Batch = PendingArrays::Batch;

/// Reads the answers of a batch in the order of its questions.
class Answers {
 public:
  /// `places` has room for each segment.
  Answers(const Batch& batch, const std::byte* bytes, const SampleTable& table,
          const std::byte** places)
      : route_(bytes + PendingArrays::Front(batch, table).routes),
        places_(places),
        packed_lcp_bytes_(table.packed_lcp_bytes),
        packed_lcp_mask_(low_bits(8 * packed_lcp_bytes_)) {
    for (std::size_t at = 0; at < batch.list_count; ++at) {
      const auto list =
          load<PendingArrays::QuestionList>(bytes + at * sizeof(PendingArrays::QuestionList));
      places[list.segment] = bytes + list.offset;
    }
  }

  std::uint64_t least_lcp() {
    for (std::uint64_t least = kAllOnes;;) {
      const PendingArrays::Route route = next_route();
      least = std::min(least,
                       packed_lcp_at(take(route & ~PendingArrays::kMoreRoutes, packed_lcp_bytes_)));
      if ((route & PendingArrays::kMoreRoutes) == 0) return least;
    }
  }
  const std::byte* followers(std::uint64_t bytes) { return take(next_route(), bytes); }
  std::uint64_t packed_lcp_at(const std::byte* place) const {
    return load<std::uint64_t>(place) & packed_lcp_mask_;
  }

 private:
  PendingArrays::Route next_route() {
    return load<PendingArrays::Route>(std::exchange(route_, route_ + sizeof(PendingArrays::Route)));
  }
  const std::byte* take(std::size_t segment, std::uint64_t bytes) {
    return std::exchange(places_[segment], places_[segment] + bytes);
  }

  const std::byte* route_;
  const std::byte** places_;
  std::uint64_t packed_lcp_bytes_;
  std::uint64_t packed_lcp_mask_;
};

/// Encodes the packed LCPs of a batch, which come in ascending order but may skip small ones.
struct LcpEncoder {
  LcpPacking coding;
  std::uint8_t* lcp;
  std::uint8_t* branches;  ///< One in each byte.
  std::uint8_t* first_digit;
  std::uint8_t* next_digit;
  std::uint64_t* directory;  ///< The digits before each block that begins in the batch.
  std::uint64_t next_block;  ///< The place at which one does.

  void reach(std::uint64_t place) {
    for (; next_block <= place; next_block += kLcpBlock) *directory++ = next_digit - first_digit;
  }
  void put(std::uint64_t place, std::uint64_t packed_lcp) {
    reach(place);
    lcp[place] = encode_lcp(coding.lcp(packed_lcp), next_digit);
    branches[place] = coding.branch(packed_lcp);
  }
};

/// Without followers, most packed LCPs are those of the keys, and take vector code.
EXSA_CPU_DISPATCH LcpEncoder encode_items(std::span<const std::uint8_t> packed_lcps,
                                          Answers answers, LcpEncoder encoder) {
  encoder.coding.split_bytes(packed_lcps, encoder.lcp, encoder.branches);
  LcpPacking::for_each_tied(packed_lcps,
                            [&](std::size_t place) { encoder.put(place, answers.least_lcp()); });
  return encoder;
}

class BatchFinisher {
 public:
  static std::uint64_t memory(const PendingArrays& pending) {
    return 3 * pending.content_bytes() + pending.content_bytes() / 16 + IntegerWriter::kMemory +
           kPageBytes;
  }

  BatchFinisher(const PendingArrays& pending, const IndexShape& shape, ArrayFiles& files,
                MemoryBudget& budget)
      : table_(pending.table()),
        coding_(shape),
        files_(files),
        suffixes_(files.writer(Part::sa, shape.position_bytes(), budget)),
        lcp_(budget, pending.content_bytes(), Contents::any),
        branches_(budget, pending.content_bytes(), Contents::any),
        digits_(budget, pending.content_bytes(), Contents::any),
        directory_(budget, pending.content_bytes() / kLcpBlock + 1),
        places_(pending.segment_count()) {}

  /// Does all that needs nothing of the batches before.
  void encode(const Batch& batch, const std::byte* bytes) {
    ranks_ = batch.ranks;
    const std::uint64_t lead = ranks_.begin % kDnaBranchesPerByte;
    const PendingArrays::Front front(batch, table_);
    const Answers answers(batch, bytes, table_, places_.data());
    LcpEncoder encoder{.coding = coding_,
                       .lcp = lcp_.data(),
                       .branches = &branches_[lead],
                       .first_digit = digits_.data(),
                       .next_digit = digits_.data(),
                       .directory = directory_.data(),
                       .next_block = round_up(ranks_.begin, kLcpBlock) - ranks_.begin};
    const std::span packed_lcps(reinterpret_cast<const std::uint8_t*>(bytes + front.packed_lcps),
                                batch.item_count);
    encoder = table_.has_runs() ? expand_runs(packed_lcps, bytes + front.followers,
                                              bytes + front.positions, answers, encoder)
                                : encode_items(packed_lcps, answers, encoder);
    encoder.reach(ranks_.size() - 1);
    digit_count_ = encoder.next_digit - digits_.data();
    block_count_ = encoder.directory - directory_.data();

    std::fill_n(branches_.data(), lead, 0);
    std::fill_n(&branches_[lead + ranks_.size()], kDnaBranchesPerByte, 0);
    branch_count_ = lead + ranks_.size();
    pack_dna_branches(
        branches_.first(round_down(branch_count_, kDnaBranchesPerByte) + kDnaBranchesPerByte),
        branches_.data());
  }

  /// The batches must come here in order.
  void follow(WrittenArrays& written) {
    first_digit_ = std::exchange(written.large_bytes, written.large_bytes + digit_count_);
    branches_[0] |= written.open_branches;
    written.open_branches = branches_[branch_count_ / kDnaBranchesPerByte];
    first_block_ = divide_up(ranks_.begin, kLcpBlock) - divide_up(written.ranks.begin, kLcpBlock);
    written.ranks.end = ranks_.end;
  }

  void write() {
    for (std::uint64_t& offset : directory_.first(block_count_)) offset += first_digit_;
    files_.write(Part::lcp, ranks_.begin, std::as_bytes(lcp_.first(ranks_.size())));
    files_.write(Part::lcp_large, first_digit_, std::as_bytes(digits_.first(digit_count_)));
    files_.write(Part::lcp_directory, first_block_ * sizeof(std::uint64_t),
                 std::as_bytes(directory_.first(block_count_)));
    if (!coding_.has_branches()) return;
    files_.write(Part::branches, ranks_.begin / kDnaBranchesPerByte,
                 std::as_bytes(branches_.first(branch_count_ / kDnaBranchesPerByte)));
  }

 private:
  LcpEncoder expand_runs(std::span<const std::uint8_t> packed_lcps, const std::byte* followers,
                         const std::byte* positions, Answers answers, LcpEncoder encoder) {
    const std::uint64_t width = table_.position_bytes;
    const std::uint64_t entry_bytes = table_.entry_bytes();
    constexpr std::size_t kStepBytes = 8 * kKiB;
    std::array<std::byte, kStepBytes + (ItemLayout::kLongestRun + 1) * sizeof(std::uint64_t)> step;
    std::byte* next = step.data();
    const auto add_position = [&](const std::byte* position) {
      std::memcpy(next, position, sizeof(std::uint64_t));
      next += width;
    };
    suffixes_.move_to(ranks_.begin);
    std::uint64_t place = 0;
    for (std::size_t item = 0; item < packed_lcps.size(); ++item) {
      add_position(positions + item * width);
      encoder.put(place++,
                  LcpPacking::is_tied(packed_lcps[item]) ? answers.least_lcp() : packed_lcps[item]);
      if (const std::uint64_t bytes = static_cast<std::uint64_t>(followers[item]) * entry_bytes;
          bytes > 0) {
        const std::byte* entry = answers.followers(bytes);
        for (const std::byte* const end = entry + bytes; entry != end; entry += entry_bytes) {
          add_position(entry);
          encoder.put(place++, answers.packed_lcp_at(entry + width));
        }
      }
      if (next >= &step[kStepBytes])
        suffixes_.append_bytes({step.data(), std::exchange(next, step.data())});
    }
    suffixes_.append_bytes({step.data(), next});
    suffixes_.flush();
    return encoder;
  }

  const SampleTable& table_;
  LcpPacking coding_;
  ArrayFiles& files_;
  IntegerWriter suffixes_;
  Buffer<std::uint8_t> lcp_;
  Buffer<std::uint8_t> branches_;
  Buffer<std::uint8_t> digits_;
  Buffer<std::uint64_t> directory_;
  std::vector<const std::byte*> places_;
  Span ranks_;
  std::uint64_t branch_count_ = 0;  ///< From the start of the first one's byte.
  std::uint64_t digit_count_ = 0;
  std::uint64_t block_count_ = 0;
  std::uint64_t first_digit_ = 0;
  std::uint64_t first_block_ = 0;
};

}  // namespace

void finish_arrays(PendingArrays& pending, const IndexShape& shape, ArrayFiles& files,
                   WrittenArrays& written, Workspace& workspace, const Progress& progress) {
  const std::span batches = pending.sorted_batches();
  // Integers are loaded as whole words, which may reach past the end of a batch.
  const std::uint64_t room = 2 * (pending.batch_bytes() + kPageBytes);
  const MemoryPlan plan(workspace, {thread_need("two batches", room),
                                    thread_need("a finisher", BatchFinisher::memory(pending))});
  run_tasks(plan.threads(), batches.size(), [&](TaskQueue& tasks) {
    const Buffer<std::byte> read(workspace.memory(), room, Contents::any);
    BatchFinisher finisher(pending, shape, files, workspace.memory());
    work_on_reads(
        tasks, pending.file(), read.bytes(),
        [&](std::uint64_t task) {
          return Span{batches[task].offset, batches[task].offset + batches[task].answered_bytes};
        },
        [&](std::uint64_t task, const std::byte* bytes) {
          finisher.encode(batches[task], bytes);
          tasks.in_order(task, [&] { finisher.follow(written); });
          finisher.write();
          progress(share(task + 1, batches.size()));
        });
  });
  if (LcpPacking(shape).has_branches() && written.ranks.end % kDnaBranchesPerByte != 0) {
    files.write(Part::branches, written.ranks.end / kDnaBranchesPerByte,
                std::as_bytes(std::span(&written.open_branches, 1)));
  }
}

}  // namespace exsa
