#pragma once

#include <cstdint>

#include "analysis/tree.h"
#include "formats/output.h"

namespace exsa {

enum class TreeFormat { tsv, dot, newick };

struct TreeLayout {
  TreeFormat format = TreeFormat::tsv;
  /// A longer label is shortened to this, and "...". Whole ones add up to the square of the text.
  std::uint64_t max_label = 100;
};

/// Labels are read from the text through a cache, so each may cost a random read.
void write_tree(const StoredIndex& index, const TreeQuery& query, const TreeLayout& layout,
                Workspace& workspace, Output& output);

}  // namespace exsa
