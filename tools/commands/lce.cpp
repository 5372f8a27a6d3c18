#include <array>

#include "commands.h"
#include "exsa/extensions.h"
#include "formats/analysis_tables.h"
#include "formats/output_guard.h"

namespace exsa::cli {
namespace {

void run_lce(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  const auto path = arguments.text("queries");
  if (operands.size() != (path ? 1 : 3)) {
    throw UsageError("give either two places, as in chr1:0 chr2:100, or -q FILE");
  }
  if (path) check_output_spares(arguments.output(), *path);
  const Index index(operands[0]);
  Output output(arguments.output());
  if (path) {
    find_extensions(index, *path, extension_table(output), arguments.resources());
  } else {
    const std::array pair{
        PositionPair{parse_position(index, operands[1]), parse_position(index, operands[2])}};
    find_extensions(index, pair, extension_table(output), arguments.resources());
  }
  output.commit();
}

}  // namespace

Command lce_command() {
  return {.name = "lce",
          .summary = "Measure the common prefix of two suffixes",
          .operands = "INDEX [RECORD:POSITION RECORD:POSITION]",
          .most_operands = 3,
          .description =
              "Prints the length of the longest common extension of two places. Positions are\n"
              "0-based. An extension ends at a break or at the end of a record.",
          .example = "exsa lce genome.exsa chr1:1000 chr2:52000",
          .options = {{"queries,q", "FILE", "answer each line of two places in this file"},
                      kOutputOption},
          .run = run_lce};
}

}  // namespace exsa::cli
