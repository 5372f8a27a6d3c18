#pragma once

#include "search/mems/job.h"

namespace exsa {

// Each of these adds all matches of its kind, as include/exsa/mems.h defines them.

/// Samples seeds from the queries, sorts them, and joins them with their occurrences.
///
/// Only the first and the last seed of a match do any work, and the two find each other by sorting.
/// So the time follows the number of matches, and not their total length.
///
/// I/O: A sort of the seeds, one round of Lookups, and a sort of the ends of long matches.
void add_mems(const MatchingJob& job, MatchSorter& matches, const Progress& progress);

/// These three filter the results of `find_outer_matches` by sorting, and look up what is left.
void add_mums(const MatchingJob& job, MatchSorter& matches, const Progress& progress);
void add_reference_mums(const MatchingJob& job, MatchSorter& matches, const Progress& progress);
void add_smems(const MatchingJob& job, MatchSorter& matches, const Progress& progress);

}  // namespace exsa
