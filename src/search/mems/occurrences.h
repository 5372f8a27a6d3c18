#pragma once

#include <functional>

#include "search/mems/job.h"

namespace exsa {

/// Gives the next match, if there is one. Calls come one at a time. Matches should come in about
/// the order of the query.
using MatchSource = std::function<bool(OuterMatch&)>;

enum class Keep {
  all_occurrences,  ///< Each match, at every place where the reference has its letters.
  unique_matches,   ///< Only those that it has once.
};

/// Looks up about `count` matches whose copies are not yet known, and adds what is to be kept.
/// Equal ones that are too long for a Lookup share a search, as they may be many.
///
/// I/O: That of Lookups, and a sort and single pages for the long matches.
void add_occurrences(const MatchingJob& job, const MatchSource& source, std::uint64_t count,
                     Keep keep, MatchSorter& matches, const Progress& progress);

}  // namespace exsa
