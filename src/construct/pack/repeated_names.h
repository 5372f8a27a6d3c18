#pragma once

#include "extmem/memory/workspace.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// Rewrites the draft's table of records so that no source has a name twice, and warns if it did.
/// The first record of a name keeps it. Each later one gets the first suffix of `_2`, `_3` and so
/// on that no record of its source has, earlier or later: a, a, a_2 become a, a_3, a_2.
///
/// I/O:    Two scans of the names, and sorts of up to 40 bytes for each record.
/// Memory: The rest of the budget.
void rename_repeated_records(const StoredIndex& draft, Workspace& workspace,
                             const Progress& progress);

}  // namespace exsa
