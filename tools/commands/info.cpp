#include "exsa/info.h"

#include "commands.h"
#include "formats/info_writer.h"

namespace exsa::cli {
namespace {

void run_info(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  IndexReader reader(index, arguments.resources());
  Output output(arguments.output());
  (arguments.has("json") ? write_info_json : write_info)(describe_index(index), reader, output);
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
