#pragma once

#include <algorithm>
#include <cstdint>

#include "extmem/containers/spill_stack.h"

namespace exsa {

/// The bottom-up traversal of lcp-intervals (Abouelhoda, Kurtz and Ohlebusch), fed leaf by leaf.
///
/// An interval's Summary starts as that of its first child, and `append` takes in each other child.
///
/// I/O:    None unless intervals nest thousands deep; then each is written and read once.
/// Memory: kMemory.
template <class Summary>
class IntervalStack {
 public:
  static constexpr std::uint64_t kMemory = 256 * kKiB;

  explicit IntervalStack(Workspace& workspace) : outer_(workspace, kMemory) {}

  /// Takes the next leaf and its LCP with the one after it. Calls `close(depth, parent_depth,
  /// summary)` for each interval that ends with this leaf, innermost first, but never for the root.
  /// That call may change the summary that goes on to the parent.
  template <class Visitor>
  void add(Summary child, std::uint64_t lcp_after, Visitor&& close) {
    while (innermost_.depth > lcp_after) {
      innermost_.summary.append(child);
      child = innermost_.summary;
      const std::uint64_t depth = innermost_.depth;
      innermost_ = outer_.pop();
      close(depth, std::max(innermost_.depth, lcp_after), child);
    }
    if (innermost_.depth == lcp_after) {
      innermost_.summary.append(child);
    } else {
      outer_.push(innermost_);
      innermost_ = {.depth = lcp_after, .summary = child};
    }
  }

  /// The leaves so far of the innermost open interval. The root starts from `Summary{}`.
  const Summary& innermost() const { return innermost_.summary; }

 private:
  struct Interval {
    std::uint64_t depth;
    Summary summary;
  };

  Interval innermost_{};
  SpillStack<Interval> outer_;
};

}  // namespace exsa
