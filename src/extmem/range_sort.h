#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "extmem/item_source.h"
#include "extmem/quantiles.h"
#include "util/progress.h"
#include "util/span.h"

namespace exsa {

/// The items within some bounds, in order.
struct SortedRange {
  Bounds bounds;
  Span ranks;  ///< Among all items of the source.
  std::uint64_t first_rank_of_pass;
  /// Empty at the end. There is one batch, unless the range is too large for memory.
  std::function<std::span<const Uint128>()> next_batch;
};

/// Sorts the items of a source by distribution, in passes over disjoint ranges of keys. A pass
/// scans the source, deals its own items to buckets that each fit a thread's memory, and sorts
/// those by vqsort. A bucket that turns out too large goes through STXXL's merger.
///
/// I/O:    Each item is written once and read once, and the source is scanned once a pass.
/// Memory: All that the budget has left.
class RangeSort {
 public:
  /// Called from several threads at once, in no set order.
  using Consumer = std::function<void(const SortedRange&)>;

  /// `pass_items` bounds the scratch space. A consumer may take `consumer_memory` on each thread.
  RangeSort(const ItemSource& source, const Quantiles& quantiles, std::uint64_t pass_items,
            std::uint64_t consumer_memory, Workspace& workspace);

  /// The slices of the next pass, when these are still to be sorted.
  Span next_pass(Span slices) const;
  /// Returns the ranks of the pass's items.
  Span run_pass(Span slices, const Consumer& consume, const Progress& progress);

 private:
  const ItemSource& source_;
  const Quantiles& quantiles_;
  Workspace& workspace_;
  std::uint64_t scan_memory_;
  std::uint64_t sort_memory_;
  std::uint64_t bucket_slices_;
  std::uint64_t pass_slices_;
};

}  // namespace exsa
