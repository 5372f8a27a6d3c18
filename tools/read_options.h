#pragma once

#include <optional>
#include <vector>

#include "command.h"
#include "exsa/reads.h"
#include "exsa/search.h"

// What the commands of the form "INDEX [READS [MATES]]", which write SAM or BAM, share.

namespace exsa::cli {

/// A command's own options, followed by those of input and output.
std::vector<Option> with_read_options(std::vector<Option> own);

/// READS and MATES, then the pairs of -1 and -2, and then the files of -U.
std::vector<SequencingLane> lanes_of(const Arguments& arguments);

/// That of --fr, --rf or --ff.
std::optional<MateOrientation> orientation_of(const Arguments& arguments);

/// Sets the input and output fields of MatchOptions, or of a struct with the same ones.
template <class Options>
void set_read_options(const Arguments& arguments, Options& options) {
  options.lanes = lanes_of(arguments);
  options.interleaved = arguments.has("interleaved");
  options.trim5 = arguments.number("trim5").value_or(0);
  options.trim3 = arguments.number("trim3").value_or(0);
  options.copy_comments = arguments.has("copy-comments");
  options.output = arguments.output();
  options.bam = arguments.has("bam");
  options.read_group = arguments.text("read-group").value_or("");
  options.command_line = arguments.command_line();
}

/// "1,234 (56.78%)", for a summary.
std::string count_and_percent(std::uint64_t part, std::uint64_t whole);
/// Adds a line to the summary for each count that is not zero.
void print_mate_counts(const Arguments& arguments, const MateCounts& counts);

}  // namespace exsa::cli
