#pragma once

#include <cstdint>
#include <string_view>

#include "exsa/reader.h"
#include "exsa/tree.h"
#include "formats/output.h"

namespace exsa {

enum class TreeFormat { tsv, dot, newick };

struct TreeLayout {
  TreeFormat format = TreeFormat::tsv;
  /// A longer label is shortened to this, and "...". What a node lacks of it comes from the reader.
  std::uint64_t max_label = TreeOptions().max_label;
};

/// Writes a suffix tree. Names and letters are escaped, so they stay text in each format.
class TreeWriter {
 public:
  TreeWriter(IndexReader& reader, const TreeLayout& layout, Output& output);

  /// `options`, with the labels and the visits that the layout needs.
  TreeOptions adapted(TreeOptions options) const;
  void write(const TreeNode& node);
  void finish();

 private:
  void write_table_row(const TreeNode& node);
  void write_dot(const TreeNode& node);
  void write_newick(const TreeNode& node);

  void write_text(std::string_view text);
  void write_label(const TreeNode& node);
  /// Where the node's suffix starts, or how many suffixes it has.
  void write_name(const TreeNode& node);

  IndexReader& reader_;
  TreeLayout layout_;
  Output& output_;
  bool follows_sibling_ = false;
};

}  // namespace exsa
