#include "api/align.h"

#include "api/read_files.h"
#include "search/align/align_job.h"
#include "search/align/align_settings.h"
#include "search/batches/batch_pipeline.h"

namespace exsa {

AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace) {
  check_align_options(index, options);
  const SamTarget target = sam_target_of(options);
  ReadInput input = read_input_of(options, workspace);
  input.refuse_differing_names = true;
  input.longest_read = kLongestAlignedRead;
  input.most_bytes_with_tags = kLongQuery;
  ReadSource source(input, workspace);
  SamOutput output(index, target, source.read_groups(), input.warn, workspace.memory());
  AlignSummary summary = align_to_sink(index, options, source, output, workspace);
  output.commit();
  summary.mates = source.mate_counts();
  return summary;
}

AlignSummary align_reads(const Index& index, const AlignOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return align_reads(index.stored(), options, workspace);
}

}  // namespace exsa
