#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

struct TreeOptions {
  std::string prefix;                      ///< Only the suffixes that start with this.
  std::optional<std::uint64_t> max_depth;  ///< Only this many letters of each; at least one.
  /// Cuts `TreeNode::label` short. Whole labels add up to the square of the text.
  std::uint64_t max_label = 100;
  /// Shows the root and each inner node a second time, after its children.
  bool revisit = false;
};

/// A node of the suffix tree, and the edge that leads to it.
struct TreeNode {
  enum class Kind {
    root,
    inner,
    leaf,  ///< One suffix, which ends here.
    cut,   ///< It is at `max_depth`, and what lies below is left out.
  };

  Kind kind = Kind::root;
  bool revisited = false;
  std::uint64_t number = 0;  ///< In the order of first visits, from zero for the root.
  std::uint64_t parent = 0;
  std::uint64_t depth = 0;  ///< Letters from the root.
  std::uint64_t parent_depth = 0;
  std::uint64_t begin = 0;  ///< The first rank of its suffixes.
  std::uint64_t end = 0;    ///< The rank after the last.
  /// Of the suffix at `begin`, for `IndexReader::locate`. The edge has that suffix's letters from
  /// `parent_depth` up to `depth`.
  std::uint64_t position = 0;
  std::string label;
};

/// Visits the tree top-down on the calling thread, children in sorted order; not at all if no
/// suffix has the prefix. Throws UsageError if the prefix has anything but letters.
void visit_tree(const Index& index, const TreeOptions& options,
                const std::function<void(const TreeNode&)>& visit, const Resources& resources = {});

}  // namespace exsa
