#pragma once

#include "analysis/arrays/array_blocks.h"
#include "index/stored_index.h"

namespace exsa {

/// The rank of each position in `range`.
///
/// I/O: One read of the suffix array, and 8 bytes written and read for each position in `range`.
void derive_isa(const StoredIndex& index, Span range, Workspace& workspace,
                const Progress& progress, const ArrayVisitor& visit);

/// The letter before the suffix at each rank in `range`.
///
/// I/O: One read of that part of the suffix array, and the cost of a LetterFetcher.
void derive_bwt(const StoredIndex& index, Span range, Workspace& workspace,
                const Progress& progress, const ArrayVisitor& visit);

/// I/O: That of `compute_child_table`.
void derive_child(const StoredIndex& index, Span range, Workspace& workspace,
                  const Progress& progress, const ArrayVisitor& visit);

}  // namespace exsa
