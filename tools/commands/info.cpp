#include "index/info.h"

#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_info(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  (arguments.has("json") ? write_info_json : write_info)(index.stored(), workspace, output);
  output.commit();
}

}  // namespace

Command info_command() {
  return {.name = "info",
          .summary = "Describe an index and how it was built",
          .operands = "INDEX",
          .description =
              "Prints the format version, options and sizes, the time and I/O of each phase of\n"
              "the build, and then the files, genomes and records.",
          .example = "exsa info genome.exsa --json",
          .options = {{"json", "", "print one JSON object instead of tables"}, kOutputOption},
          .run = run_info};
}

}  // namespace exsa::cli
