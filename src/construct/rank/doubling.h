#pragma once

#include "construct/rank/names.h"
#include "extmem/workspace.h"
#include "util/progress.h"

namespace exsa {

/// Writes the rank of each suffix of `names`, in text order, by prefix doubling with discarding
/// (Dementiev, Kärkkäinen, Mehnert and Sanders, "Better external memory suffix array
/// construction"). A round joins three or four names instead of two where they fit in an item.
/// `least_bits` widens the items' fields.
///
/// I/O:    In each round, two sorts of 16 bytes for each suffix that is still tied. A suffix takes
///         part in about log(its longest repeat) rounds.
/// Memory: All that the budget has left, shared by the sorters that drain and those that fill.
/// Returns the number of rounds.
unsigned rank_by_doubling(const NameString& names, unsigned least_bits, const File& ranks,
                          Workspace& workspace, const Progress& progress);

}  // namespace exsa
