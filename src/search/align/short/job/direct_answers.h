#pragma once

#include <cstdint>
#include <vector>

#include "search/align/short/aligner.h"
#include "search/lookup/binary_search.h"

namespace exsa {

/// Answers an aligner at once, from an index that is mapped or read by single pages. Lookups has
/// such a route too, but its answers must be sorted back by read, so this one measures faster
/// (docs/performance.md).
///
/// Memory: kMemory.
class DirectAnswers final : private KeyAnswers, private TextAnswers {
 public:
  static constexpr Caching kCaching = Caching::random(256 * kKiB);
  static constexpr std::uint64_t kMemory = 3 * kCaching.bytes;

  DirectAnswers(const StoredIndex& index, MemoryBudget& budget, const Aligner& aligner)
      : aligner_(aligner), search_(index, budget, kCaching, kCaching) {}

  /// The answers to what the aligner now waits for.
  KeyAnswers& keys();
  TextAnswers& text();

 private:
  std::span<const std::uint64_t> counts(std::uint32_t read, Span keys) override;
  void append_positions(std::size_t key, std::vector<Position>& positions) override;
  void next(Excerpt& excerpt) override;

  const Aligner& aligner_;
  BinarySearch search_;
  std::vector<PackedPattern> patterns_;
  /// Of the keys from `first_searched_` on. More are searched than one read has, as only many
  /// searches together hide the wait for memory.
  std::vector<Span> ranks_;
  std::size_t first_searched_ = 0;
  std::size_t first_of_read_ = 0;  ///< In `ranks_`.
  std::vector<std::uint64_t> counts_;
  std::size_t next_range_ = 0;
};

}  // namespace exsa
