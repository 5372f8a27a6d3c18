#pragma once

#include <cstdint>
#include <vector>

#include "extmem/memory/plan.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// The one choice of how a call's look-ups reach the index: by single pages, by mapping, or by
/// sweeps, which sort the look-ups and then pass over the files in order.
///
/// The choice follows the bytes that were really read. Every call starts with single pages. A file
/// for which the budget has room is mapped once its pages have cost about what mapping does, even
/// in the middle of a search. If there is no room for all, the caller turns to sweeps instead.
///
/// Memory: The searched files if they fit; or else the text's, if it fits with room for a sweep.
class IndexAccess {
 public:
  /// Only as much is mapped as leaves the caller the least of its `needs` on one thread. So the
  /// number of threads has no say in it.
  IndexAccess(const StoredIndex& index, Workspace& workspace, const MemoryNeeds& needs);

  const StoredIndex& index() const { return index_; }
  Workspace& workspace() const { return workspace_; }

  /// Whether the text, the suffix array and the prefix table are mapped, or will be once that pays.
  bool fits() const { return fits_; }
  /// The same for the text alone.
  bool text_fits() const { return text_fits_; }
  /// Maps at once the files for which about this many more look-ups would pay.
  void expect(std::uint64_t lookups);

  /// Whether many look-ups should be gathered for a sweep, rather than searched for one by one.
  bool sweeps() const { return !fits_ && may_sweep_; }
  /// For work that scratch space cannot hold.
  void allow_sweeps(bool allowed) { may_sweep_ = allowed; }
  /// Whether the single pages so far, and `more` of them, cost only a small part of a sweep.
  bool pages_are_cheap(std::uint64_t more = 0) const;

  /// Whether the index has the branches that a sweep of `lookups` without the text needs. If it
  /// lacks them, they are derived, provided that this pays and that scratch space allows.
  bool provide_branches(std::uint64_t lookups, const Progress& progress);

  /// Tells the observer which share of the call is done. The phase names the route: "sweep",
  /// "search in memory" once the suffix array is mapped, or else "search".
  void report(double done, bool is_batched = true) const;

 private:
  bool reserve(const std::vector<Part>& parts, std::uint64_t spare);

  StoredIndex index_;
  Workspace& workspace_;
  DataFile::Meter bytes_read_;
  bool fits_ = false;
  bool text_fits_ = false;
  bool may_sweep_ = true;
  bool can_derive_branches_ = true;
};

}  // namespace exsa
