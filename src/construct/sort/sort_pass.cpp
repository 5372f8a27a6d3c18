#include "construct/sort/sort_pass.h"

#include "construct/sort/array_finisher.h"
#include "construct/sort/range_writer.h"
#include "construct/sort/sample_answers.h"
#include "extmem/distribute/range_sort.h"

namespace exsa {

std::vector<std::filesystem::path> sort_next_pass(const SortJob& job, SortProgress& state,
                                                  Workspace& workspace, const Progress& progress) {
  RangeSort sort(job.suffixes, job.slices, job.pass_items, workspace);
  const Span pass = sort.next_pass(state.slices);
  const Progress own =
      part_of(progress, share(pass.begin, job.slices.count), share(pass.end, job.slices.count));
  PendingArrays pending(job.table, job.segment_samples, workspace);
  const Span ranks = sort.deal(pass, part_of(own, 0, 0.25));
  const Span slots = prefix_slots({job.slices.boundary(pass.begin), job.slices.boundary(pass.end)},
                                  job.shape.prefix_bits);
  WrittenArrays& written = state.written;
  if (!state.has_begun) written = {.ranks = {ranks.begin, ranks.begin}, .slots = slots};

  ArrayFiles files(job.draft, job.shape, job.shard, written, workspace.scratch().direct());
  sort.sort_dealt(range_writers(job.sample, job.shape, files, pending, workspace),
                  part_of(own, 0.25, 0.8));
  answer_questions(pending, LcpPacking(job.shape), workspace, part_of(own, 0.8, 0.88));
  finish_arrays(pending, job.shape, files, written, workspace, part_of(own, 0.88, 1));

  std::vector<std::filesystem::path> paths = files.close();
  written.slots.end = slots.end;
  written.edge_bytes = files.edge_bytes();
  state.slices.begin = pass.end;
  state.has_begun = true;
  return paths;
}

}  // namespace exsa
