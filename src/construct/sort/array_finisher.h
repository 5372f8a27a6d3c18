#pragma once

#include "construct/sort/array_files.h"
#include "construct/sort/pending_arrays.h"
#include "util/progress.h"

namespace exsa {

/// Puts the answers of a pass in their places, and writes its part of the LCP array and of the
/// branches, and of the suffix array if it has followers. Moves `written` on to its last rank.
///
/// I/O:    One read of the batches, and one write of those arrays.
/// Memory: Five batches for each thread.
void finish_arrays(PendingArrays& pending, const IndexShape& shape, ArrayFiles& files,
                   WrittenArrays& written, Workspace& workspace, const Progress& progress);

}  // namespace exsa
