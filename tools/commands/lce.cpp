#include "analysis/extension_table.h"
#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_lce(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  const auto path = arguments.text("queries");
  if (operands.size() != (path ? 1 : 3)) {
    throw UsageError("give either two places, as in chr1:0 chr2:100, or -q FILE");
  }
  const Index index(operands[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  if (path) {
    write_extensions(index.stored(), *path, {.warn = warn}, workspace, output);
  } else {
    write_extension(index.stored(), operands[1], operands[2], workspace, output);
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
