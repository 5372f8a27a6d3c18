#pragma once

#include "construct/rank/names.h"

namespace exsa {

// A suffix with a unique name has its rank, and a tied one is decided by the next unique name at
// the latest. So only the runs of tied names need more work, each with the name that ends it.
//
// I/O:    One read of the strings, and one write of the result.
// Memory: 1 MiB a thread.

/// Writes those runs as a string, in which the names keep their values.
NameCounts keep_tied(const NameString& names, const File& kept, Workspace& workspace);

/// Writes `names` again, with those that `keep_tied` kept replaced by the ones of `kept_ranks`. The
/// marks of uniqueness stay as they were.
void restore_discarded(const NameString& names, const NameString& kept_ranks, const File& ranks,
                       Workspace& workspace);

}  // namespace exsa
