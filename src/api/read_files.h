#pragma once

#include <string>

#include "extmem/workspace.h"
#include "formats/output_guard.h"
#include "formats/sam/sam_output.h"
#include "search/reads/read_input.h"

namespace exsa {

// What the calls that read lanes and write SAM share. `Options` is a public struct with the input
// and output fields of MatchOptions.

template <class Options>
ReadInput read_input_of(const Options& options, Workspace& workspace) {
  ReadInput input{
      .lanes = options.lanes,
      .interleaved = options.interleaved,
      .trim5 = options.trim5,
      .trim3 = options.trim3,
      .copy_comments = options.copy_comments,
      .keep_read_groups = options.read_group.empty(),
      .warn = [&workspace](const std::string& message) { workspace.monitor().warning(message); }};
  if constexpr (requires { options.reads; }) {
    if (!options.reads.empty() || !options.mates.empty()) {
      input.lanes.insert(input.lanes.begin(), {.reads = options.reads, .mates = options.mates});
    }
  }
  for (const SequencingLane& lane : input.lanes) {
    check_output_spares(options.output, lane.reads);
    check_output_spares(options.output, lane.mates);
  }
  return input;
}

template <class Options>
SamTarget sam_target_of(const Options& options) {
  return {options.output, options.bam, options.read_group, options.command_line};
}

}  // namespace exsa
