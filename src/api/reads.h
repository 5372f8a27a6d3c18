#pragma once

#include "exsa/align.h"
#include "extmem/memory/workspace.h"
#include "formats/output_guard.h"
#include "search/reads/read_input.h"

namespace exsa {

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

inline void check_output_spares_reads(const std::filesystem::path& output, const ReadInput& input) {
  for (const SequencingLane& lane : input.lanes) {
    check_output_spares(output, lane.reads);
    check_output_spares(output, lane.mates);
  }
}

// The public calls, in a workspace that the caller has made. Without `visit`, they write their
// output.

AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit = nullptr);
MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit = nullptr);

}  // namespace exsa
