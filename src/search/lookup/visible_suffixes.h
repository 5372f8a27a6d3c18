#pragma once

#include <atomic>
#include <cstdint>

#include "index/stored_index.h"

namespace exsa {

/// Hides the mirror half of an index of both strands, so that searches give what they would on an
/// index of one.
///
/// Memory: Up to 512 KiB.
class ForwardStrand {
 public:
  ForwardStrand(const IndexShape& shape, MemoryBudget& budget);

 private:
  friend class VisibleSuffixes;

  unsigned block_bits_;
  /// For each block of ranks, the first visible one from its start on, or zero if that is unknown.
  /// Threads fill it in as they go, so that none crosses a long run of hidden suffixes twice.
  Buffer<std::uint64_t> next_visible_;
};

/// One thread's access to the suffixes that a search sees: all, or those of a ForwardStrand.
class VisibleSuffixes {
 public:
  struct Entry {
    Rank rank;
    Position position;
  };

  /// `only` may be null.
  VisibleSuffixes(const StoredIndex& index, const ForwardStrand* only, MemoryBudget& budget,
                  const Caching& caching)
      : only_(only),
        visible_end_(only == nullptr ? kAllOnes : index.shape().forward_length()),
        suffixes_(index.suffix_array(budget, caching)) {}

  bool hides_some() const { return only_ != nullptr; }
  /// The first from `rank` on. If none comes before `end`, the entry's rank is at least `end`.
  Entry next(Rank rank, Rank end) {
    if (rank >= end) return {rank, 0};
    const Position position = suffixes_[rank];
    return position < visible_end_ ? Entry{rank, position} : skip_hidden(rank, end);
  }
  /// How many there are in a range, up to `most`.
  std::uint64_t count(Span ranks, std::uint64_t most);
  /// The whole suffix array.
  SuffixArrayReader& all() { return suffixes_; }

 private:
  Entry skip_hidden(Rank rank, Rank end);
  Rank scan(Rank rank, Rank end);
  Rank first_from_block(std::uint64_t block);
  std::atomic_ref<std::uint64_t> next_visible(std::uint64_t block) const {
    return std::atomic_ref(only_->next_visible_[block]);
  }

  const ForwardStrand* only_;
  Position visible_end_;
  SuffixArrayReader suffixes_;
};

}  // namespace exsa
