#include "exsa/common.h"

#include "analysis_options.h"
#include "commands.h"
#include "exsa/error.h"
#include "formats/analysis_tables.h"

namespace exsa::cli {
namespace {

void check_block_options(const Arguments& arguments) {
  if (!arguments.has("blocks")) {
    if (arguments.has("max-gap")) throw UsageError("--max-gap shapes the blocks; add --blocks");
    return;
  }
  for (const std::string_view option : {"profile", "matrix", "min-genomes"}) {
    arguments.allow_one_of({"blocks", option});
  }
  if (!arguments.has("unique") || !arguments.has("min-length")) {
    throw UsageError("--blocks chains multi-MUMs; ask for those too, as with --unique -l 20");
  }
  if (arguments.has("sequence")) {
    throw UsageError(
        "a block's sequence differs between genomes; instead of --sequence, give --format bed and "
        "pass that to exsa extract --regions");
  }
}

void run_common(const Arguments& arguments) {
  check_block_options(arguments);
  for (const std::string_view option : {"min-genomes", "min-length", "sequence", "format"}) {
    arguments.allow_one_of({"profile", "matrix", option});
  }
  arguments.allow_one_of({"matrix", "unique"});
  arguments.allow_one_of({"matrix", "absent-from"});
  const OccurrenceLayout layout = occurrence_layout(arguments);
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  const CommonOptions options{.genomes = genome_names(arguments, "genomes", index),
                              .absent_from = genome_names(arguments, "absent-from", index),
                              .unique = arguments.has("unique"),
                              .min_genomes = arguments.number("min-genomes", 2),
                              .min_length = arguments.number("min-length", 1)};

  Output output(arguments.output());
  if (arguments.has("profile")) {
    common_profile(
        index,
        {.genomes = options.genomes, .absent_from = options.absent_from, .unique = options.unique},
        profile_table(output), resources);
  } else if (arguments.has("matrix")) {
    common_matrix(index, {.genomes = options.genomes}, matrix_table(reader, output), resources);
  } else {
    OccurrenceWriter writer(reader, layout, output);
    const auto write = [&](const Occurrence& row) { writer.write(row); };
    if (arguments.has("blocks")) {
      find_blocks(index,
                  {.genomes = options.genomes,
                   .absent_from = options.absent_from,
                   .min_length = *options.min_length,
                   .max_gap = arguments.number("max-gap").value_or(BlockOptions().max_gap)},
                  write, resources);
    } else {
      find_common(index, options, write, resources);
    }
  }
  output.commit();
}

}  // namespace

Command common_command() {
  return {
      .name = "common",
      .summary = "Find the substrings that genomes share",
      .operands = "INDEX",
      .description =
          "Lists the longest strings that all genomes share, or with -l every maximal one, with a\n"
          "row for each occurrence: match, length, genome, record, start, end and strand.",
      .example = "exsa common strains.exsa --unique -l 100 --format bed",
      .options = {{"min-genomes", "K", "shared by at least K genomes (default: all)"},
                  {"min-length,l", "N", "every maximal string of at least N letters"},
                  {"unique", "", "only those that occur at most once in each genome"},
                  kGenomesOption,
                  {"absent-from", "C,D", "only those that occur in none of these genomes", true},
                  {"blocks", "", "with --unique -l: chain them into collinear blocks"},
                  {"max-gap", "N", "the most letters between a block's matches (default 1000)"},
                  {"profile", "", "the longest length for each number of genomes"},
                  {"matrix", "", "the longest length for each pair of genomes"},
                  kSequenceOption,
                  kMatchFormatOption,
                  kOutputOption},
      .run = run_common};
}

}  // namespace exsa::cli
