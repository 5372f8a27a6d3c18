#pragma once

#include <functional>

#include "exsa/tree.h"
#include "index/stored_index.h"

namespace exsa {

/// The call of exsa/tree.h, within a given workspace.
///
/// I/O:    Two reads of the prefix's part of the arrays, and an external sort of its intervals.
///         Labels are read from the text through a cache, so each may cost a random read.
/// Memory: Most of what is left.
void visit_tree(const StoredIndex& index, const TreeOptions& options, Workspace& workspace,
                const Progress& progress, const std::function<void(const TreeNode&)>& visit);

}  // namespace exsa
