#include "api/reads.h"

#include "api/alignment_callback.h"
#include "extmem/memory/workspace.h"
#include "formats/output_guard.h"
#include "formats/sam/sam_output.h"
#include "search/align/shared/align_settings.h"
#include "search/align/short/job/align_job.h"
#include "search/batches/batch_pipeline.h"
#include "search/reads/match.h"
#include "search/reads/read_input.h"

namespace exsa {
namespace {

// AlignOptions and MatchOptions have the same fields for input and output. A common base would
// break the designated initializers of existing programs.

template <class Options>
ReadInput read_input_of(const Options& options, Workspace& workspace) {
  return {.lanes = options.lanes,
          .in_memory = options.reads_in_memory,
          .interleaved = options.interleaved,
          .trim5 = options.trim5,
          .trim3 = options.trim3,
          .copy_comments = options.copy_comments,
          .keep_read_groups = options.read_group.empty(),
          .warn = [&workspace](const std::string& text) { workspace.monitor().warning(text); }};
}

/// `search` is `align_to_sink` or `match_to_sink`.
template <class Options, class Search>
auto map_reads(const StoredIndex& index, const Options& options, const ReadInput& input,
               Search search, Workspace& workspace, const AlignmentVisitor* visit) {
  const SamTarget target(options.output, options.bam, options.read_group, options.command_line);
  for (const SequencingLane& lane : input.lanes) {
    check_output_spares(options.output, lane.reads);
    check_output_spares(options.output, lane.mates);
  }
  ReadSource source(input, workspace);
  const auto search_into = [&](ResultSink<Alignment>& sink) {
    auto summary = search(index, options, source, sink, workspace);
    summary.mates = source.mate_counts();
    return summary;
  };
  if (visit != nullptr) {
    AlignmentCallback callback(*visit);
    return search_into(callback);
  }
  SamOutput output(index, target, source.read_groups(), input.warn, workspace.memory());
  auto summary = search_into(output);
  output.commit();
  return summary;
}

}  // namespace

AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit) {
  check_align_options(index, options);
  ReadInput input = read_input_of(options, workspace);
  input.refuse_differing_names = true;
  input.longest_read = kLongestAlignedRead;
  input.most_bytes_with_tags = kLongQuery;
  return map_reads(index, options, input, align_to_sink, workspace, visit);
}

MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit) {
  check_match_options(index, options);
  ReadInput input = read_input_of(options, workspace);
  if (!options.reads.empty() || !options.mates.empty()) {
    input.lanes.insert(input.lanes.begin(), {.reads = options.reads, .mates = options.mates});
  }
  if (options.warn) input.warn = options.warn;
  return map_reads(index, options, input, match_to_sink, workspace, visit);
}

AlignSummary align_reads(const Index& index, const AlignOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return align_reads(index.stored(), options, workspace);
}

AlignSummary visit_alignments(const Index& index, const AlignOptions& options,
                              const AlignmentVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  return align_reads(index.stored(), options, workspace, &visit);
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
