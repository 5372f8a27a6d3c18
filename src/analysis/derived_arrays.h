#pragma once

#include "index/dump.h"

namespace exsa {

/// The rank of each position in `range`. A break has none.
///
/// I/O: One read of the suffix array, and 8 bytes written and read for each position in `range`.
void dump_isa(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer);

/// The letter before the suffix at each rank in `range`, or a separator if no letter is there.
///
/// I/O: One read of that part of the suffix array, and the cost of PrecedingLetters.
void dump_bwt(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer);

}  // namespace exsa
