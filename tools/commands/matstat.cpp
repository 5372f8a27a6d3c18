#include "commands.h"
#include "search/mems/tables.h"

namespace exsa::cli {
namespace {

void run_matstat(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  const QueryFile queries{arguments.operands()[1],
                          {.warn = warn, .read_ahead = workspace.threads() > 1}};
  write_matching_statistics(index.stored(), queries, arguments.has("forward"), workspace, output);
  output.commit();
}

}  // namespace

Command matstat_command() {
  return {.name = "matstat",
          .summary = "Print the matching statistics of reads or genomes",
          .operands = "INDEX QUERY",
          .least_operands = 2,
          .most_operands = 2,
          .description =
              "Prints, for each 0-based position of each query, the query's name, the position\n"
              "and the length of the longest match that starts there, on either strand.",
          .example = "exsa matstat reference.exsa contigs.fa",
          .options = {{"forward", "", "leave out the reverse strand"}, kOutputOption},
          .run = run_matstat};
}

}  // namespace exsa::cli
