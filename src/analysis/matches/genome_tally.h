#pragma once

#include <cstdint>

#include "extmem/containers/compact_array.h"
#include "index/stored_index.h"

namespace exsa {

/// Counts the distinct genomes of each lcp-interval as it closes: the colour set size problem (Hui,
/// 1992). Each genome is counted at its latest suffix only. With suffixes of the genomes A B A C,
/// the counts are 0 1 1 1, so the genomes from any rank up to the present are a sum of counts.
///
/// The counts are summed in groups, one for each open interval. Groups that sum to zero are
/// dropped, so they never outnumber the genomes much, however deep the intervals nest.
///
/// Memory: `memory_for`, and 16 bytes a group.
class GenomeTally {
 public:
  static std::uint64_t memory_for(const IndexShape& shape) {
    return shape.genome_count() * CompactArray::entry_bytes(shape.suffix_count);
  }

  GenomeTally(const IndexShape& shape, Workspace& workspace);

  /// Ranks must ascend.
  void add(Rank rank, std::uint64_t genome) {
    const Rank after_previous = after_latest_[genome];
    after_latest_.set(genome, rank + 1);
    if (size_ > 0 && after_previous > groups_[0].begin) --group_of(after_previous - 1).genomes;
    if (size_ == groups_.size()) make_room();
    groups_[size_++] = {.begin = rank, .genomes = 1};
  }

  /// The genomes from rank `begin` on. No later call may ask for only a part of these suffixes.
  std::uint64_t merge_from(Rank begin) {
    std::uint64_t genomes = 0;
    while (size_ > 0 && groups_[size_ - 1].begin >= begin) genomes += groups_[--size_].genomes;
    groups_[size_++] = {.begin = begin, .genomes = genomes};
    return genomes;
  }

  /// No later call will ask for the suffixes so far.
  void forget() { size_ = 0; }

 private:
  struct Group {
    Rank begin;
    std::uint64_t genomes;
  };

  /// A binary search that has no branch to mispredict.
  Group& group_of(Rank rank) {
    Group* group = groups_.data();
    for (std::size_t count = size_; count > 1; count -= count / 2) {
      group += group[count / 2].begin <= rank ? count / 2 : 0;
    }
    return *group;
  }

  void make_room();

  MemoryBudget& budget_;
  CompactArray after_latest_;
  Buffer<Group> groups_;
  std::size_t size_ = 0;
};

}  // namespace exsa
