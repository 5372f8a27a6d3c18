#include "commands.h"
#include "exsa/error.h"
#include "exsa/search.h"

namespace exsa::cli {
namespace {

OccurrenceFormat occurrence_format(const Arguments& arguments) {
  if (arguments.has("by-genome")) return OccurrenceFormat::counts_by_genome;
  return arguments.has("count") ? OccurrenceFormat::counts : OccurrenceFormat::bed;
}

void run_find(const Arguments& arguments) {
  const PatternInput input{.patterns = std::span(arguments.operands()).subspan(1),
                           .file = arguments.text("queries").value_or("")};
  const FindOptions options{
      .forward_only = arguments.has("forward"),
      .iupac = arguments.has("iupac"),
      .max_hits = arguments.number("max-hits", 1).value_or(kAllHits),
      .mismatches = static_cast<unsigned>(
          arguments.number("mismatches", 0, kMostPatternMismatches).value_or(0)),
      .exact_start = arguments.number("exact-start").value_or(0),
      .exact_end = arguments.number("exact-end").value_or(0)};
  if (input.patterns.empty() == input.file.empty()) {
    throw UsageError("give either patterns after the index, or a file of them with -q");
  }
  write_occurrences(Index(arguments.operands()[0]), input, options, occurrence_format(arguments),
                    arguments.output(), arguments.resources());
}

}  // namespace

Command find_command() {
  return {.name = "find",
          .summary = "Locate or count patterns, with or without mismatches",
          .operands = "INDEX [PATTERN...]",
          .least_operands = 1,
          .most_operands = kAllOnes,
          .description =
              "Prints every occurrence on either strand as BED6, in the order of the patterns\n"
              "and then of the records. The score is the number of mismatches. A site that\n"
              "matches on both strands is listed once: with fewer mismatches, or as + on a tie.",
          .example = "exsa find genome.exsa --iupac GTGYCAGCMGCCGCGGTAA",
          .options = {{"queries,q", "FILE", "read patterns from FASTA, FASTQ or a table"},
                      {"mismatches,v", "N", "allow up to N mismatches, from 0 (default) to 6"},
                      {"exact-start", "N", "allow none in a pattern's first N letters"},
                      {"exact-end", "N", "allow none in its last N, such as a PAM"},
                      {"count", "", "print each pattern's name and its number of occurrences"},
                      {"by-genome", "", "print those counts with a column for each genome"},
                      {"forward", "", "search the forward strand only"},
                      {"iupac", "", "let ambiguity codes such as R and N stand for their bases"},
                      {"max-hits", "N", "stop at the first N occurrences of each pattern"},
                      kOutputOption},
          .run = run_find};
}

}  // namespace exsa::cli
