#pragma once

#include <cstdint>

#include "index/stored_index.h"

namespace exsa {

/// An index as the side that queries are matched against. Searches see its forward strand alone,
/// unless told otherwise, so that both kinds of index give the same matches.
class Reference {
 public:
  enum class Strands { forward, all };

  Reference(const StoredIndex& index, Strands strands, Workspace& workspace);

  /// Maps the files that fit the budget, once a query of this many positions makes that pay.
  void map_for(std::uint64_t query_positions, Workspace& workspace);

  const StoredIndex& index() const { return index_; }
  bool is_mapped(Part part) const { return index_.file(part).mapping() != nullptr; }
  unsigned position_bits() const { return index_.shape().position_bits(); }

 private:
  friend class VisibleSuffixes;

  StoredIndex index_;
  Position visible_end_;
  unsigned block_bits_;
  /// For each block of ranks, the first visible one from its start on, or zero if that is unknown.
  /// Threads fill it in as they go, so that none crosses a long run of hidden suffixes twice.
  Buffer<Rank> next_visible_;
};

/// One thread's access to the suffixes of a Reference that searches see.
class VisibleSuffixes {
 public:
  struct Entry {
    Rank rank;
    Position position;
  };

  VisibleSuffixes(const Reference& reference, MemoryBudget& budget, const Caching& caching)
      : reference_(reference), suffixes_(reference.index_.suffix_array(budget, caching)) {}

  /// The first from `rank` on. If none comes before `end`, the entry's rank is at least `end`.
  Entry next(Rank rank, Rank end) {
    if (rank >= end) return {rank, 0};
    const Position position = suffixes_[rank];
    return position < reference_.visible_end_ ? Entry{rank, position} : skip_hidden(rank, end);
  }
  void prefetch(Rank rank) const { suffixes_.prefetch(rank); }

 private:
  Entry skip_hidden(Rank rank, Rank end);
  Rank scan(Rank rank, Rank end);
  Rank first_from_block(std::uint64_t block);

  const Reference& reference_;
  SuffixArrayReader suffixes_;
};

}  // namespace exsa
