#include "analysis/period.h"

#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_period(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  write_periods(index.stored(), workspace, output);
  output.commit();
}

}  // namespace

Command period_command() {
  return {.name = "period",
          .summary = "Find the shortest unit whose repetition is each record",
          .operands = "INDEX",
          .description =
              "Prints each record's name, the length of its shortest unit and the number of\n"
              "copies. A record with a break, such as N, is one copy of itself.",
          .example = "exsa period satellites.exsa",
          .options = {kOutputOption},
          .run = run_period};
}

}  // namespace exsa::cli
