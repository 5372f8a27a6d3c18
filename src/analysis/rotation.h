#pragma once

#include "formats/output.h"
#include "index/catalog.h"

namespace exsa {

/// Writes each record's smallest rotation as FASTA, with the least offset that gives it in the
/// header. Characters compare by their ASCII values, and breaks take part as they are spelled.
///
/// I/O:    A few sequential reads of each record; the time is linear in its length.
/// Memory: Constant.
void write_rotations(const StoredIndex& index, Workspace& workspace, Output& output);

}  // namespace exsa
