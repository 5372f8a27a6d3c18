#pragma once

#include "analysis/kmers/flank_join.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// Gives `steps` those of a whole track, as FlankJoin defines them, modulo 2^Scatter::kValueBits.
/// The copies of a seed are a cluster of the suffix array.
///
/// Time:   A few nanoseconds for each pair of distinct copies that differ right beside their seed.
/// I/O:    One read of the arrays. If the text does not fit in memory, the flanks of all clustered
///         suffixes come from a WordFetcher, in rounds that each take about the index's size.
/// Memory: All that is left.
void find_near_copies(const StoredIndex& index, const FlankShape& shape, Scatter& steps,
                      Workspace& workspace, const Progress& progress);

/// How many pairs `find_near_copies` will compare for the seeds that have thousands of copies, or
/// zero if their sizes alone show those to be fewer than `negligible`. `steps` stays as it is.
///
/// I/O:    A read of the LCP array. Unless the result is zero, also those seeds' part of the above.
/// Memory: All that is left.
double count_repeat_comparisons(const StoredIndex& index, const FlankShape& shape,
                                double negligible, Scatter& steps, Workspace& workspace,
                                const Progress& progress);

}  // namespace exsa
