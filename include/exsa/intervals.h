#pragma once

#include <cstdint>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// The suffixes that start with one string, which they do not all continue in the same way.
/// It is an inner node of the suffix tree.
struct LcpInterval {
  std::uint64_t depth = 0;         ///< The length of the string.
  std::uint64_t parent_depth = 0;  ///< That of the next interval out; zero for the root.
  std::uint64_t begin = 0;         ///< The first rank.
  std::uint64_t end = 0;           ///< The rank after the last.
  std::uint64_t children = 0;      ///< The suffixes and intervals that lie directly inside.
};

/// Sees each node of the suffix tree after its children, in sorted order. So a visitor that pushes
/// a value for each call finds those of an interval's children on top of its stack.
class IntervalVisitor {
 public:
  virtual ~IntervalVisitor() = default;

  /// `position` is the suffix array's entry: an offset into the text of all records, each of which
  /// is followed by one separator.
  virtual void on_suffix(std::uint64_t /*rank*/, std::uint64_t /*position*/) {}
  virtual void on_interval(const LcpInterval& /*interval*/) {}
};

/// Traverses the lcp-intervals bottom-up on the calling thread, in one read of the suffix and LCP
/// arrays. The root, of depth zero, comes last, unless there is no suffix at all. Intervals may
/// nest as deep as the text is long; the open ones then spill to the scratch directories.
void visit_intervals(const Index& index, IntervalVisitor& visitor, const Resources& resources = {});

}  // namespace exsa
