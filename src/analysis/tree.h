#pragma once

#include <cstdint>
#include <string>

#include "index/catalog.h"

namespace exsa {

struct TreeQuery {
  std::string prefix;                  ///< Only the suffixes that start with this.
  std::uint64_t max_depth = kAllOnes;  ///< Only this many letters of each; at least one.
};

/// A node of the suffix tree, and the edge that leads to it.
struct TreeNode {
  enum class Kind {
    root,
    inner,
    leaf,  ///< One suffix, which ends here.
    cut,   ///< It is at the greatest depth wanted, and what lies below is left out.
  };

  Kind kind;
  std::uint64_t number;  ///< In order of entering, from zero for the root.
  std::uint64_t parent;
  std::uint64_t depth;  ///< Letters from the root.
  Span ranks;
  Position position;  ///< Of the suffix at its first rank.
  Span label;         ///< Where the text has the letters of its edge.
};

class TreeVisitor {
 public:
  virtual ~TreeVisitor() = default;

  virtual void enter(const TreeNode& node) = 0;
  /// Comes after the node's children, with the label that it had on entering.
  virtual void leave(Span label) = 0;
};

/// Visits the tree top-down, children in sorted order; not at all if no suffix has the prefix.
/// Throws UsageError if the prefix has anything but letters.
///
/// I/O:    Two reads of the prefix's part of the arrays, and an external sort of its intervals.
/// Memory: Up to three quarters of what is left.
void visit_tree(const StoredIndex& index, const TreeQuery& query, Workspace& workspace,
                TreeVisitor& visitor);

}  // namespace exsa
