#pragma once

#include "search/align/long/job/alignment_store.h"

namespace exsa {

/// Leaves each base of the reference to the alignment with the greatest merit among those that
/// cover it. The others are trimmed, and dropped if too little is left.
///
/// I/O:    Two sorts of a record for each alignment.
/// Memory: What the budget has left.
void keep_one_to_one(AlignmentStore& store, const TargetAxis& axis, const LongPreset& preset,
                     Workspace& workspace);

}  // namespace exsa
