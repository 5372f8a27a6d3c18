#pragma once

#include <cstdint>

#include "exsa/mappability.h"
#include "extmem/distribute/scatter.h"
#include "index/stored_index.h"
#include "util/progress.h"

// Mappability with mismatches for DNA k-mers so short that a table can list all 4^k of them.

namespace exsa {

/// Whether the table fits in the memory that is left, and takes less time than so many comparisons.
bool does_kmer_table_pay(const MappabilityOptions& options, double comparisons,
                         const Scatter& counts, Workspace& workspace);

/// Assigns to each forward position that starts a k-mer the number of its occurrences.
///
/// Time:   k * mismatches steps for each entry of the table, and two for each position.
/// I/O:    Two scans of the text.
/// Memory: 8 * (mismatches + 1) bytes for each entry, and a Scatter::Writer.
void count_by_kmer_table(const StoredIndex& index, const MappabilityOptions& options,
                         Scatter& counts, Workspace& workspace, const Progress& progress);

}  // namespace exsa
