#include "commands.h"
#include "exsa/records.h"
#include "formats/analysis_tables.h"

namespace exsa::cli {
namespace {

void run_period(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  find_periods(index, period_table(reader, output), resources);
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
