#include "commands.h"
#include "exsa/error.h"
#include "exsa/search.h"

namespace exsa::cli {
namespace {

void run_find(const Arguments& arguments) {
  const PatternInput input{.patterns = std::span(arguments.operands()).subspan(1),
                           .file = arguments.text("queries").value_or("")};
  const FindOptions options{.forward_only = arguments.has("forward"),
                            .iupac = arguments.has("iupac"),
                            .max_hits = arguments.number("max-hits", 1).value_or(kAllHits)};
  if (input.patterns.empty() == input.file.empty()) {
    throw UsageError("give either patterns after the index, or a file of them with -q");
  }
  write_occurrences(Index(arguments.operands()[0]), input, options,
                    arguments.has("count") ? OccurrenceFormat::counts : OccurrenceFormat::bed,
                    arguments.output(), arguments.resources());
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
          .options = {{"queries,q", "FILE", "read patterns from FASTA, FASTQ or a table"},
                      {"count", "", "print each pattern's name and its number of occurrences"},
                      {"forward", "", "search the forward strand only"},
                      {"iupac", "", "let ambiguity codes such as R and N stand for their bases"},
                      {"max-hits", "N", "stop at the first N occurrences of each pattern"},
                      kOutputOption,
                      kQueryDiskOption},
          .run = run_find};
}

}  // namespace exsa::cli
