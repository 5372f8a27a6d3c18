#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "extmem/distribute/buckets.h"
#include "extmem/distribute/sorted_range.h"
#include "util/progress.h"

namespace exsa {

/// Sorts the items of a source by distribution, in passes over disjoint runs of slices. A pass
/// scans the source, deals its own items to buckets, and sorts each in memory. A bucket that turns
/// out too large for that goes through STXXL's merger.
///
/// The size of a pass depends on the budget, but not on the threads. If those are many, they sort
/// each bucket as a team.
///
/// I/O:    Each item is written once and read once, and the source is scanned once a pass.
/// Memory: All that the budget has left.
class RangeSort {
 public:
  /// `pass_ranks` bounds the scratch space.
  RangeSort(ItemSource source, Slices slices, std::uint64_t pass_ranks, Workspace& workspace);

  void sort_all(const Consumers& consumers, const Progress& progress);

  // A caller that acts between passes takes these steps for each.

  /// The slices of the next pass, when these are still to be sorted.
  Span next_pass(Span slices) const;
  /// Fills the buckets, and returns the ranks of their items.
  Span deal(Span slices, const Progress& progress);
  void sort_dealt(const Consumers& consumers, const Progress& progress);

 private:
  std::uint64_t planned_bytes(Span slices) const;
  std::uint64_t bucket_count(Span slices) const;
  void merge_buckets(const std::vector<std::size_t>& buckets, const Consumers& consumers,
                     unsigned threads, const std::function<void()>& count_bucket);

  ItemSource source_;
  Slices slices_;
  Workspace& workspace_;
  std::uint64_t memory_;
  unsigned threads_;
  std::uint64_t pass_slices_;
  std::optional<Uint128> greatest_;  ///< Of the passes so far.
  std::optional<Buckets> buckets_;
  std::vector<SortedRange> ranges_;  ///< One for each bucket, as yet without its items.
};

}  // namespace exsa
