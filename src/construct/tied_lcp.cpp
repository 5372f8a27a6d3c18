#include "construct/tied_lcp.h"

#include <algorithm>
#include <array>
#include <memory>

#include "construct/match_end_table.h"
#include "extmem/batched_lookup.h"
#include "index/lcp_coding.h"

namespace exsa {
namespace {

using Lookup = BatchedLookup<std::uint32_t, std::uint64_t>;

/// Each segment has a block in a queue, and tables for its queues.
constexpr std::uint64_t kBytesPerSegment = kPageBytes + kKiB;
constexpr std::uint64_t kSmallBuffers = 1024 * kKiB;

struct Segmentation {
  unsigned bits;
  std::uint64_t text_length;

  std::uint64_t count() const { return divide_up(text_length, std::uint64_t{1} << bits); }
  std::uint64_t queue_bytes() const { return count() * kBytesPerSegment; }
  std::uint64_t thread_bytes() const {
    return (MatchEndTable::kBytesPerPosition << bits) + Lookup::kAnswerMemory + kPageBytes;
  }
  std::uint64_t least_memory() const {
    if (count() > Lookup::kMostSegments) return kAllOnes;
    return kSmallBuffers + std::max(queue_bytes(), thread_bytes() + count() * kKiB);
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

/// Small segments stay in the processor's cache, but each needs a block of memory for its queue.
Segmentation choose_segmentation(std::uint64_t text_length, Workspace& workspace) {
  constexpr std::uint64_t kFewSegments = 128;
  const std::uint64_t memory = workspace.memory().available() - kSmallBuffers;
  Segmentation segments{
      std::clamp(bits_for(text_length / kFewSegments), 6U, MatchEndTable::kMostSegmentBits),
      text_length};
  const unsigned least_bits = leanest_segmentation(text_length).bits;
  while (segments.bits > least_bits && segments.thread_bytes() * workspace.threads() > memory) {
    --segments.bits;
  }
  return segments;
}

/// A block of LCP bytes, with the places of the unknown ones.
class UnknownBytes {
 public:
  UnknownBytes(const StoredIndex& draft, unsigned key_letters, MemoryBudget& budget)
      : file_(draft.file(Part::lcp), budget, Caching::sequential()), key_letters_(key_letters) {}

  /// Loads the block that starts at `first`, and returns the offsets of its unknown bytes.
  std::span<const std::uint8_t> load(Rank first) {
    size_ = std::min(kLcpBlock, file_.size() - first);
    std::memcpy(bytes_.data(), file_.at(first), size_);
    std::size_t count = 0;
    for (std::size_t at = 0, size = size_, limit = key_letters_; at < size; ++at) {
      offsets_[count] = static_cast<std::uint8_t>(at);
      count += bytes_[at] >= limit;
    }
    return std::span(offsets_).first(count);
  }

  std::span<std::uint8_t> bytes() { return std::span(bytes_).first(size_); }

 private:
  PagedFile file_;
  unsigned key_letters_;
  std::size_t size_ = 0;
  std::array<std::uint8_t, kLcpBlock> bytes_{};
  std::array<std::uint8_t, kLcpBlock> offsets_{};
};

/// Returns the rank at which it stopped.
Rank ask_for_unknown(const StoredIndex& draft, UnknownBytes& unknown, Rank rank,
                     std::uint64_t most_lookups, unsigned segment_bits, Lookup& lookup,
                     MemoryBudget& budget) {
  IntegerReader suffixes = draft.suffix_array(budget, Caching::sequential());
  const Rank end = draft.shape().suffix_count;
  for (std::uint64_t asked = 0; rank < end && asked < most_lookups; rank += kLcpBlock) {
    for (const std::uint8_t offset : unknown.load(rank)) {
      const Position position = suffixes[rank + offset];
      lookup.ask(position >> segment_bits,
                 static_cast<std::uint32_t>(position & low_bits(segment_bits)));
      ++asked;
    }
  }
  return std::min(rank, end);
}

LcpProgress write_answers(const StoredIndex& draft, UnknownBytes& unknown, LcpProgress done,
                          Rank end, Lookup& lookup, MemoryBudget& budget) {
  File bytes_file = File::update(part_path(draft.directory(), Part::lcp));
  File large_file = File::update(part_path(draft.directory(), Part::lcp_large));
  File directory_file = File::update(part_path(draft.directory(), Part::lcp_directory));
  IntegerWriter bytes(bytes_file, 1, budget, done.ranks);
  IntegerWriter large(large_file, 1, budget, done.large_bytes);
  IntegerWriter directory(directory_file, 8, budget, done.ranks / kLcpBlock);

  std::array<std::uint8_t, kLcpBlock * kMostLcpDigits> digits;
  for (Rank rank = done.ranks; rank < end; rank += kLcpBlock) {
    std::uint8_t* next_digit = digits.data();
    for (const std::uint8_t offset : unknown.load(rank)) {
      unknown.bytes()[offset] = encode_lcp(lookup.next(), next_digit);
    }
    directory.push(large.index());
    bytes.append_bytes(std::as_bytes(unknown.bytes()));
    large.append_bytes(std::as_bytes(std::span(digits.data(), next_digit)));
    if (rank % (16 * kMiB) == 0) bytes_file.start_sync();
  }
  for (IntegerWriter* writer : {&bytes, &large, &directory}) writer->flush();
  for (File* file : {&bytes_file, &large_file, &directory_file}) file->commit();
  return {.ranks = end, .large_bytes = large.index()};
}

}  // namespace

LcpProgress fill_tied_lcp(const StoredIndex& draft, unsigned key_letters,
                          const PairFile& match_ends, LcpProgress done, std::uint64_t most_lookups,
                          Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  const IndexShape& shape = draft.shape();
  const Segmentation segments = choose_segmentation(shape.text_length, workspace);
  const std::uint64_t memory = budget.available() - kSmallBuffers - segments.count() * kKiB;

  MatchEndTable table(match_ends, shape.text_length, segments.bits, workspace);
  Lookup lookup(workspace, segments.count(), memory);
  UnknownBytes unknown(draft, key_letters, budget);
  const Rank end =
      ask_for_unknown(draft, unknown, done.ranks, most_lookups, segments.bits, lookup, budget);
  progress(share((done.ranks + end) / 2, shape.suffix_count));

  lookup.answer(
      [&](std::size_t number) -> Lookup::Oracle {
        const auto segment = std::make_shared<MatchEndTable::Segment>(table, number, budget);
        return [segment](auto offsets, auto lcp) { segment->look_up(offsets, lcp); };
      },
      static_cast<unsigned>(std::max<std::uint64_t>(1, memory / segments.thread_bytes())));
  return write_answers(draft, unknown, done, end, lookup, budget);
}

std::uint64_t least_lcp_memory(std::uint64_t text_length) {
  return leanest_segmentation(text_length).least_memory();
}

}  // namespace exsa
