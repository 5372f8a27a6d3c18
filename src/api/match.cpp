#include "search/reads/match.h"

#include "api/alignment_callback.h"
#include "api/reads.h"
#include "formats/sam/sam_output.h"

namespace exsa {

MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit) {
  check_match_options(index, options);
  ReadInput input = read_input_of(options, workspace);
  if (!options.reads.empty() || !options.mates.empty()) {
    input.lanes.insert(input.lanes.begin(), {.reads = options.reads, .mates = options.mates});
  }
  if (options.warn) input.warn = options.warn;
  const SamTarget target(options.output, options.bam, options.read_group, options.command_line);
  check_output_spares_reads(options.output, input);
  ReadSource source(input, workspace);
  const auto match_into = [&](ResultSink<Alignment>& sink) {
    MatchSummary summary = match_to_sink(index, options, source, sink, workspace);
    summary.mates = source.mate_counts();
    return summary;
  };
  if (visit != nullptr) {
    AlignmentCallback callback(*visit);
    return match_into(callback);
  }
  SamOutput output(index, target, source.read_groups(), input.warn, workspace.memory());
  const MatchSummary summary = match_into(output);
  output.commit();
  return summary;
}

MatchSummary match_reads(const Index& index, const MatchOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return match_reads(index.stored(), options, workspace);
}

MatchSummary visit_matches(const Index& index, const MatchOptions& options,
                           const AlignmentVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  return match_reads(index.stored(), options, workspace, &visit);
}

}  // namespace exsa
