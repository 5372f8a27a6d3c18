#pragma once

#include "formats/output.h"
#include "index/catalog.h"

namespace exsa {

/// Writes, for each record, its name, the length of the shortest unit whose repetition it is, and
/// the number of copies. A break matches nothing, so a record that has one is its own unit.
///
/// I/O:    At most one read of a record for each prime factor of its length.
/// Memory: Constant.
void write_periods(const StoredIndex& index, Workspace& workspace, Output& output);

}  // namespace exsa
