#include "commands.h"
#include "exsa/mems.h"

namespace exsa::cli {
namespace {

void run_matstat(const Arguments& arguments) {
  write_matching_statistics(Index(arguments.operands()[0]), arguments.operands()[1],
                            arguments.has("forward"), arguments.output(), arguments.resources());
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
