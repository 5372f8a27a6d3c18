#include "exsa/repeats.h"

#include "analysis_options.h"
#include "commands.h"

namespace exsa::cli {
namespace {

void run_repeats(const Arguments& arguments) {
  const RepeatOptions options{.min_length = arguments.number("min-length", 1),
                              .supermaximal = arguments.has("supermaximal"),
                              .min_count = min_count(arguments, 2),
                              .max_count = max_count(arguments, 2)};
  const OccurrenceLayout layout = occurrence_layout(arguments);
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  OccurrenceWriter writer(reader, layout, output);
  find_repeats(
      index, options, [&](const Occurrence& row) { writer.write(row); }, resources);
  output.commit();
  note_missing_strand(arguments, index);
}

}  // namespace

Command repeats_command() {
  return {.name = "repeats",
          .summary = "Find the longest or the maximal repeats",
          .operands = "INDEX",
          .description =
              "Lists the longest repeats, or with -l every maximal one, with a row for each\n"
              "occurrence: match, length, genome, record, start, end and strand.",
          .example = "exsa repeats genome.exsa -l 1000 --min-count 5",
          .options = {{"min-length,l", "N", "every maximal repeat of at least N letters"},
                      {"supermaximal", "", "every repeat that is part of no longer one"},
                      kMinCountOption,
                      kMaxCountOption,
                      kSequenceOption,
                      kMatchFormatOption,
                      kOutputOption},
          .run = run_repeats};
}

}  // namespace exsa::cli
