#pragma once

#include "extmem/shared_sorter.h"
#include "search/mems/job.h"

namespace exsa {

using MatchSorter = SharedSorter<ExactMatch>;

// Each of these adds all matches of its kind, as include/exsa/mems.h defines them.

/// Samples seeds from the queries, sorts them, and joins them with their occurrences.
///
/// Only the first and the last seed of a match do any work, and the two find each other by sorting.
/// So the time follows the number of matches, and not their total length.
///
/// I/O: A sort of the seeds, ascending reads of the prefix table and the suffix array, sweeps of
/// the
///      text for each batch of seeds, and a sort of the ends of long matches.
void add_mems(const BatchJob& job, MatchSorter& matches);

/// These three filter the results of `find_longest_matches` by sorting, and look up what is left.
void add_mums(const BatchJob& job, MatchSorter& matches);
void add_reference_mums(const BatchJob& job, MatchSorter& matches);
void add_smems(const BatchJob& job, MatchSorter& matches);

}  // namespace exsa
