#include "analysis/repeats/repeats.h"

#include "analysis/matches/longest.h"
#include "analysis/matches/maximal.h"
#include "analysis/matches/row_locator.h"

namespace exsa {

void find_repeats(const StoredIndex& index, const RepeatOptions& options, Workspace& workspace,
                  const Progress& progress, const MatchRowVisitor& visit) {
  require_at_least(kMatchLengthSetting, options.min_length.value_or(1), 1);
  const MatchFilter filter{.occurrences = checked_counts(2, options.min_count, options.max_count)};
  if (!options.min_length && !options.supermaximal) {
    return list_longest(index, workspace, filter, progress, visit);
  }
  list_maximal(index, workspace, filter, options.min_length.value_or(1),
               options.supermaximal ? Maximality::supermaximal : Maximality::maximal, progress,
               visit);
}

void find_repeats(const Index& index, const RepeatOptions& options,
                  const std::function<void(const Occurrence&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  RowLocator locator(index.stored(), workspace, visit);
  find_repeats(index.stored(), options, workspace, workspace.monitor().phase("repeats"),
               std::ref(locator));
}

}  // namespace exsa
