#pragma once

#include "exsa/substrings.h"
#include "index/stored_index.h"

namespace exsa {

/// The call of exsa/substrings.h, within a given workspace.
///
/// I/O:    One read of the arrays. With `good_letters`, also an external sort of an item for each
///         suffix, and a read of the text.
/// Memory: An IntervalStack for each thread, or three quarters of what is left for the sort.
Uint128 count_substrings(const StoredIndex& index, const SubstringOptions& options,
                         Workspace& workspace, const Progress& progress);

}  // namespace exsa
