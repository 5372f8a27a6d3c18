#include "api/match.h"

#include "api/read_files.h"
#include "search/reads/match.h"

namespace exsa {

MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace) {
  check_match_options(index, options);
  const SamTarget target = sam_target_of(options);
  ReadInput input = read_input_of(options, workspace);
  if (options.warn) input.warn = options.warn;
  ReadSource source(input, workspace);
  SamOutput output(index, target, source.read_groups(), input.warn, workspace.memory());
  MatchSummary summary = match_to_sink(index, options, source, output, workspace);
  output.commit();
  summary.mates = source.mate_counts();
  return summary;
}

MatchSummary match_reads(const Index& index, const MatchOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return match_reads(index.stored(), options, workspace);
}

}  // namespace exsa
