#include "analysis/repeats.h"

#include "analysis/matches/longest.h"
#include "analysis/matches/maximal.h"

namespace exsa {

void find_repeats(const StoredIndex& index, const RepeatQuery& query, Workspace& workspace,
                  const OccurrenceVisitor& visit) {
  const MatchFilter filter{
      .occurrences = {.least = std::max<std::uint64_t>(2, query.occurrences.least),
                      .most = query.occurrences.most}};
  if (!query.min_length && !query.supermaximal) {
    return list_longest(index, workspace, filter, visit);
  }
  list_maximal(index, workspace, filter, query.min_length.value_or(1),
               query.supermaximal ? Maximality::supermaximal : Maximality::maximal, visit);
}

}  // namespace exsa
