#include "construct/lcp/tied_lcp.h"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <utility>

#include "construct/lcp/match_end_table.h"
#include "construct/sort/branch_file.h"
#include "extmem/batched_lookup.h"
#include "index/lcp_coding.h"
#include "util/pacer.h"
#include "util/span.h"

namespace exsa {
namespace {

using Lookup = BatchedLookup<std::uint32_t, std::uint64_t>;

// Threads share the budget equally. Beside these two, each gives its part to the queues while it
// asks and while it writes, and to one segment of the table in between.

/// Each segment has a block in a queue, and tables for its queues.
constexpr std::uint64_t kBytesPerSegment = kPageBytes + kKiB;
constexpr std::uint64_t kFillerBuffers = 1024 * kKiB;

struct Segmentation {
  unsigned bits;
  std::uint64_t text_length;
  std::uint64_t irreducible_count = kAllOnes;

  std::uint64_t count() const { return divide_up(text_length, std::uint64_t{1} << bits); }
  std::uint64_t queue_bytes() const { return count() * kBytesPerSegment; }
  std::uint64_t loaded_bytes() const {
    return MatchEndTable::loaded_bytes(bits, irreducible_count) + Lookup::kAnswerMemory;
  }
  std::uint64_t least_memory() const {
    if (count() > Lookup::kMostSegments) return kAllOnes;
    return kFillerBuffers + std::max(queue_bytes(), loaded_bytes() + count() * kKiB);
  }
};

Segmentation leanest_segmentation(std::uint64_t text_length) {
  Segmentation segments{MatchEndTable::kMostSegmentBits, text_length};
  while (segments.bits > 6 &&
         Segmentation{segments.bits - 1, text_length}.least_memory() <= segments.least_memory()) {
    --segments.bits;
  }
  return segments;
}

/// Small segments stay in the processor's cache, but each needs a queue and a load of its own.
Segmentation choose_segmentation(std::uint64_t text_length, std::uint64_t irreducible_count,
                                 std::uint64_t memory) {
  constexpr std::uint64_t kFewSegments = 48;
  Segmentation segments{
      std::clamp(bits_for(text_length / kFewSegments), 6U, MatchEndTable::kMostSegmentBits),
      text_length, irreducible_count};
  const unsigned least_bits = leanest_segmentation(text_length).bits;
  while (segments.bits > least_bits && segments.least_memory() > memory) --segments.bits;
  return segments;
}

/// Lists the offsets of the first `size` bytes of a block that are at least `limit`.
EXSA_CPU_DISPATCH std::size_t find_unknown(const std::array<std::uint8_t, kLcpBlock>& bytes,
                                           std::size_t size, std::uint8_t limit,
                                           std::uint8_t* offsets) {
  // Multiplying by this gathers the low bits of eight bytes in the top byte.
  constexpr std::uint64_t kGather = 0x0102040810204080;
  std::array<std::uint8_t, kLcpBlock> flags;
  for (std::size_t at = 0; at < kLcpBlock; ++at) flags[at] = bytes[at] >= limit;
  const auto words = std::bit_cast<std::array<std::uint64_t, kLcpBlock / 8>>(flags);
  std::size_t count = 0;
  for (std::size_t first = 0; first < size; first += 64) {
    std::uint64_t mask = 0;
    for (std::size_t word = 0; word < 8; ++word) {
      mask |= words[first / 8 + word] * kGather >> 56 << 8 * word;
    }
    for (mask &= low_bits(size - first); mask != 0; mask &= mask - 1) {
      offsets[count++] = static_cast<std::uint8_t>(first + std::countr_zero(mask));
    }
  }
  return count;
}

EXSA_CPU_DISPATCH std::uint64_t count_digits(std::span<const std::uint64_t> values,
                                             unsigned branch_bits) {
  std::uint64_t digits = 0;
  for (const std::uint64_t with_branch : values) {
    const std::uint64_t value = with_branch >> branch_bits;
    digits += value >= kLargeLcp;
    for (unsigned digit = 1; digit < kMostLcpDigits; ++digit) {
      digits += value >> (kLargeLcpLowBits + 7 * digit) != 0;
    }
  }
  return digits;
}

/// A block of LCP bytes, with the places of the unknown ones.
class UnknownBytes {
 public:
  UnknownBytes(const StoredIndex& draft, unsigned key_letters, MemoryBudget& budget)
      : file_(draft.file(Part::lcp), budget, Caching::sequential()),
        key_letters_(static_cast<std::uint8_t>(key_letters)) {}

  /// Loads the block that starts at `first`, and returns the offsets of its unknown bytes.
  std::span<const std::uint8_t> load(Rank first) {
    size_ = std::min(kLcpBlock, file_.size() - first);
    std::memcpy(bytes_.data(), file_.at(first), size_);
    return std::span(offsets_).first(find_unknown(bytes_, size_, key_letters_, offsets_.data()));
  }

  std::span<std::uint8_t> bytes() { return std::span(bytes_).first(size_); }

 private:
  PagedFile file_;
  std::uint8_t key_letters_;
  std::size_t size_ = 0;
  std::array<std::uint8_t, kLcpBlock> bytes_{};
  std::array<std::uint8_t, kLcpBlock> offsets_{};
};

struct LcpFiles {
  File bytes;
  File large;
  File directory;
  std::optional<File> branches;
};

/// Reads the branches block by block, and writes each block back with the changes made to it.
class BranchRewriter {
 public:
  BranchRewriter(const StoredIndex& draft, const File& file, Rank first, MemoryBudget& budget)
      : reader_(draft.file(Part::branches), budget, Caching::sequential()),
        writer_(file, 1, budget, first / kDnaBranchesPerByte) {}

  /// The next block's bytes.
  std::uint8_t* load() {
    size_ = std::min<std::uint64_t>(bytes_.size(), reader_.size() - writer_.index());
    std::memcpy(bytes_.data(), reader_.at(writer_.index()), size_);
    return bytes_.data();
  }
  void store() { writer_.append_bytes(std::as_bytes(std::span(bytes_).first(size_))); }
  void flush() { writer_.flush(); }

 private:
  PagedFile reader_;
  IntegerWriter writer_;
  std::size_t size_ = 0;
  std::array<std::uint8_t, kLcpBlock / kDnaBranchesPerByte> bytes_{};
};

/// One thread's work on consecutive ranks, which begin at a block.
class PartFiller {
 public:
  PartFiller(const StoredIndex& draft, unsigned key_letters, const PairFile& match_ends, Span ranks,
             std::uint64_t memory, Workspace& workspace, Progress progress)
      : draft_(draft),
        workspace_(workspace),
        match_ends_(match_ends),
        ranks_(ranks),
        branch_bits_(built_branch_bits(draft.shape())),
        segments_(choose_segmentation(draft.shape().text_length, match_ends.size(), memory)),
        queue_memory_(memory - kFillerBuffers - segments_.count() * kKiB),
        unknown_(draft, key_letters, workspace.memory()),
        progress_(std::move(progress)) {}

  /// Finds the unknown values, and returns how many digits they take in the file of large values.
  std::uint64_t look_up() {
    MatchEndTable table(match_ends_, segments_.text_length, segments_.bits, branch_bits_,
                        workspace_, queue_memory_);
    lookup_.emplace(workspace_, segments_.count(), queue_memory_);
    ask();
    std::uint64_t digits = 0;
    auto load = [&, segment = std::shared_ptr<MatchEndTable::Segment>()](
                    std::size_t number) mutable -> Lookup::Oracle {
      // Its memory is free only once the questions are on disk.
      if (!segment) segment = std::make_shared<MatchEndTable::Segment>(table, workspace_.memory());
      segment->load(number);
      progress_(kAsked + (kAnswered - kAsked) * share<std::uint64_t>(number, segments_.count()));
      return [&](std::span<const std::uint32_t> offsets, std::span<std::uint64_t> lcp) {
        segment->look_up(offsets, lcp);
        digits += count_digits(lcp, branch_bits_);
      };
    };
    lookup_->answer(std::move(load), 1);
    return digits;
  }

  void write(const LcpFiles& files, std::uint64_t large_offset) {
    IntegerWriter bytes(files.bytes, 1, workspace_.memory(), ranks_.begin);
    IntegerWriter large(files.large, 1, workspace_.memory(), large_offset);
    IntegerWriter directory(files.directory, 8, workspace_.memory(), ranks_.begin / kLcpBlock);
    std::optional<BranchRewriter> branches;
    if (files.branches)
      branches.emplace(draft_, *files.branches, ranks_.begin, workspace_.memory());
    const unsigned branch_bits = branch_bits_;
    std::array<std::uint8_t, kLcpBlock * kMostLcpDigits> digits;
    Pacer pacer(part_of(progress_, kAnswered, 1), ranks_);
    for (Rank rank = ranks_.begin; rank < ranks_.end; rank += kLcpBlock) {
      pacer.reach(rank);
      std::uint8_t* next_digit = digits.data();
      std::uint8_t* const branch_block = branches ? branches->load() : nullptr;
      for (const std::uint8_t offset : unknown_.load(rank)) {
        const std::uint64_t answer = lookup_->next();
        unknown_.bytes()[offset] = encode_lcp(answer >> branch_bits, next_digit);
        if (branch_block != nullptr)
          set_dna_branch(branch_block, offset, answer & low_bits(kDnaBranchBits));
      }
      if (branches) branches->store();
      directory.push(large.index());
      bytes.append_bytes(std::as_bytes(unknown_.bytes()));
      large.append_bytes(std::as_bytes(std::span(digits.data(), next_digit)));
    }
    for (IntegerWriter* writer : {&bytes, &large, &directory}) writer->flush();
    if (branches) branches->flush();
  }

 private:
  /// The shares of the work that are done after asking, and after answering.
  static constexpr double kAsked = 0.35;
  static constexpr double kAnswered = 0.6;

  void ask() {
    SuffixArrayReader suffixes = draft_.suffix_array(workspace_.memory(), Caching::sequential());
    const unsigned bits = segments_.bits;
    Pacer pacer(part_of(progress_, 0, kAsked), ranks_);
    for (Rank rank = ranks_.begin; rank < ranks_.end; rank += kLcpBlock) {
      pacer.reach(rank);
      for (const std::uint8_t offset : unknown_.load(rank)) {
        const Position position = suffixes[rank + offset];
        lookup_->ask(position >> bits, static_cast<std::uint32_t>(position & low_bits(bits)));
      }
    }
  }

  const StoredIndex& draft_;
  Workspace& workspace_;
  const PairFile& match_ends_;
  Span ranks_;
  unsigned branch_bits_;
  Segmentation segments_;
  std::uint64_t queue_memory_;
  UnknownBytes unknown_;
  std::optional<Lookup> lookup_;
  Progress progress_;
};

}  // namespace

LcpProgress fill_tied_lcp(const StoredIndex& draft, unsigned key_letters,
                          const PairFile& match_ends, LcpProgress done, std::uint64_t most_ranks,
                          Workspace& workspace, const Progress& progress) {
  // Each thread loads all the irreducible values, so more threads would mostly repeat that work.
  constexpr std::uint64_t kMostThreads = 8;
  const std::uint64_t memory = workspace.memory().available();
  std::uint64_t affordable = memory / least_lcp_memory(draft.shape().text_length);
  // The disk plan has room for two copies of the most irreducible values that it allows for.
  affordable = std::min(affordable, std::max<std::uint64_t>(2, draft.shape().suffix_count / 4 /
                                                                   (match_ends.size() + 1)));
  const auto threads = static_cast<unsigned>(
      std::min<std::uint64_t>({workspace.threads(), kMostThreads, affordable}));
  const Rank end =
      std::min(draft.shape().suffix_count, done.ranks + round_up(most_ranks, kLcpBlock));
  const std::uint64_t part_ranks = round_up((end - done.ranks) / threads + 1, kLcpBlock);

  const std::uint64_t count = draft.shape().suffix_count;
  const Progress this_step =
      part_of(progress, share<std::uint64_t>(done.ranks, count), share<std::uint64_t>(end, count));
  this_step(0);

  LcpFiles files{.bytes = File::update(part_path(draft.directory(), Part::lcp)),
                 .large = File::update(part_path(draft.directory(), Part::lcp_large)),
                 .directory = File::update(part_path(draft.directory(), Part::lcp_directory))};
  if (draft.has(Part::branches)) {
    files.branches = File::update(part_path(draft.directory(), Part::branches));
  }
  run_tasks(threads, divide_up(end - done.ranks, part_ranks), [&](TaskQueue& tasks) {
    while (const auto task = tasks.next()) {
      const Rank begin = done.ranks + *task * part_ranks;
      PartFiller filler(draft, key_letters, match_ends,
                        {begin, std::min<Rank>(end, begin + part_ranks)}, memory / threads,
                        workspace, this_step);
      const std::uint64_t digits = filler.look_up();
      std::uint64_t offset = 0;
      tasks.in_order(*task,
                     [&] { offset = std::exchange(done.large_bytes, done.large_bytes + digits); });
      filler.write(files, offset);
    }
  });
  for (File* file : {&files.bytes, &files.large, &files.directory}) file->close();
  if (files.branches) files.branches->close();
  return {.ranks = end, .large_bytes = done.large_bytes};
}

std::uint64_t least_lcp_memory(std::uint64_t text_length) {
  return leanest_segmentation(text_length).least_memory();
}

}  // namespace exsa
