#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "extmem/shared_sorter.h"
#include "search/mems/job.h"

namespace exsa {

/// Hears of matches in no order, and from several threads at once.
using MatchVisitor = std::function<void(std::span<const ExactMatch>)>;

/// Finds, with one occurrence each, the matches of at least `job.min_length` letters whose part of
/// the query text lies inside no other's. Matching statistics, MUMs and SMEMs all follow from
/// these.
///
/// The query is cut into lanes that run side by side. If each read a match to its end, a query that
/// nearly equals the reference would take quadratic time. So a pass reads only as far as its lanes
/// are wide, and leaves any longer matches to a further pass with far wider lanes.
///
/// Memory: What the budget has left, unless the index is mapped. For I/O, see ProbeRunner.
void find_longest_matches(const BatchJob& job, const MatchVisitor& visit);

/// Adds `record_of(match)` to a sorter for each of them.
template <class Record, class Converter>
void find_longest_matches(const BatchJob& job, SharedSorter<Record>& sorter, Converter record_of) {
  find_longest_matches(job, [&](std::span<const ExactMatch> matches) {
    typename SharedSorter<Record>::Feeder feeder(sorter);
    for (const ExactMatch& match : matches) feeder.push(record_of(match));
    feeder.flush();
  });
}

}  // namespace exsa
