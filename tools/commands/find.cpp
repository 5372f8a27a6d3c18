#include "search/reads/find.h"

#include "commands.h"

namespace exsa::cli {
namespace {

void run_find(const Arguments& arguments) {
  const FindRequest request{
      .patterns = std::span(arguments.operands()).subspan(1),
      .file = arguments.text("queries").value_or(""),
      .options = {.forward_only = arguments.has("forward"),
                  .iupac = arguments.has("iupac"),
                  .max_hits = arguments.number("max-hits", 1).value_or(kAllHits)},
      .count_only = arguments.has("count"),
      .warn = warn};
  if (request.patterns.empty() == request.file.empty()) {
    throw UsageError("give either patterns after the index, or a file of them with -q");
  }
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  write_occurrences(index.stored(), request, workspace, output);
  output.commit();
}

}  // namespace

Command find_command() {
  return {.name = "find",
          .summary = "Locate or count exact occurrences of patterns",
          .operands = "INDEX [PATTERN...]",
          .least_operands = 1,
          .most_operands = kAllOnes,
          .description =
              "Prints every exact occurrence on either strand as BED6, in the order of the\n"
              "patterns and then of the records. A site that matches on both strands is listed\n"
              "once, as +.",
          .example = "exsa find genome.exsa --iupac GTGYCAGCMGCCGCGGTAA",
          .options = {{"queries,q", "FILE", "read patterns from FASTA, FASTQ or one a line"},
                      {"count", "", "print each pattern's name and its number of occurrences"},
                      {"forward", "", "search the forward strand only"},
                      {"iupac", "", "let ambiguity codes such as R and N stand for their bases"},
                      {"max-hits", "N", "stop at the first N occurrences of each pattern"},
                      kOutputOption},
          .run = run_find};
}

}  // namespace exsa::cli
