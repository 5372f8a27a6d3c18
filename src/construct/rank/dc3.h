#pragma once

#include "construct/rank/names.h"
#include "extmem/memory/workspace.h"
#include "util/progress.h"

namespace exsa {

/// As `rank_suffixes`, for names that are less than the length of their string, by the recursive
/// difference-cover algorithm (Kärkkäinen and Sanders, "Simple linear work suffix array
/// construction"), pipelined as by Dementiev, Kärkkäinen, Mehnert and Sanders. `least_bits` widens
/// the items' fields.
///
/// I/O:    Ten sorts' worth of 8 to 32 bytes for each symbol over all levels, whatever the repeats.
/// Memory: All that the budget has left. A level that waits for the next holds none.
/// Returns the depth of the recursion.
unsigned rank_by_dc3(const NameString& names, unsigned least_bits, const File& ranks,
                     Workspace& workspace, const Progress& progress);

}  // namespace exsa
