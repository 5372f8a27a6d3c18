#include <fmt/format.h>

#include <algorithm>

#include "commands.h"
#include "exsa/search.h"
#include "search/reads/search_rules.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

std::string share(std::uint64_t part, std::uint64_t whole) {
  return fmt::format("{} ({:.2f}%)", format_count(part),
                     100.0 * static_cast<double>(part) / std::max(1.0, static_cast<double>(whole)));
}

void print_summary(const Arguments& arguments, const MatchSummary& summary) {
  arguments.notice(fmt::format("{} reads: {} matched, {} with a tie, {} unmapped; {} alignments",
                               format_count(summary.reads), share(summary.matched, summary.reads),
                               share(summary.tied, summary.reads),
                               share(summary.reads - summary.matched, summary.reads),
                               format_count(summary.alignments)));
  if (summary.pairs == 0) return;
  arguments.notice(fmt::format("{} pairs: {} concordant", format_count(summary.pairs),
                               share(summary.concordant_pairs, summary.pairs)));
  if (summary.capped_pairs == 0) return;
  warn(fmt::format(
      "{} pairs lie in repeats with too many hits to consider all; match their mates as single "
      "reads with -a to list every hit",
      format_count(summary.capped_pairs)));
}

void run_match(const Arguments& arguments) {
  arguments.allow_one_of({"all", "max-hits"});
  const std::vector<std::string>& operands = arguments.operands();
  const MatchOptions defaults;
  const MatchOptions options{
      .reads = operands[1],
      .mates = operands.size() > 2 ? operands[2] : "",
      .interleaved = arguments.has("interleaved"),
      .output = arguments.output(),
      .bam = arguments.has("bam"),
      .mismatches =
          static_cast<unsigned>(arguments.number("mismatches", 0, kMostMismatches).value_or(0)),
      .max_hits = arguments.has("all") ? kAllHits : arguments.number("max-hits", 1).value_or(1),
      .min_insert = arguments.number("min-insert").value_or(defaults.min_insert),
      .max_insert = arguments.number("max-insert").value_or(defaults.max_insert),
      .read_group = arguments.text("read-group").value_or(""),
      .command_line = arguments.command_line(),
      .warn = warn};
  print_summary(arguments, match_reads(Index(operands[0]), options, arguments.resources()));
}

}  // namespace

Command match_command() {
  return {.name = "match",
          .summary = "Match reads or pairs with up to three mismatches",
          .operands = "INDEX READS [MATES]",
          .least_operands = 2,
          .most_operands = 3,
          .description =
              "Matches whole reads from FASTQ, FASTA or unaligned BAM against both strands, with\n"
              "no gaps and no regard to qualities, as bowtie -v does. No hit is missed. Writes\n"
              "SAM or BAM in input order, with the best hit of each read unless -a or -k is given.",
          .example = "exsa match genome.exsa -v 2 reads_1.fq.gz reads_2.fq.gz -o reads.bam",
          .options = {{"mismatches,v", "N", "allow 0 (default) to 3 mismatches in each read"},
                      {"all,a", "", "report every hit"},
                      {"max-hits,k", "N", "report the N best hits (default 1)"},
                      {"interleaved", "", "READS holds pairs, one mate after the other"},
                      {"min-insert,I", "N", "the least span of a pair (default 0)"},
                      {"max-insert,X", "N", "the largest span of a pair (default 500)"},
                      {"read-group,R", "GROUP", "an ID, or fields such as 'ID:lane1\\tSM:sample'"},
                      {"bam", "", "write BAM, whatever the output is named"},
                      {"output,o", "FILE", "write here instead of to stdout; X.bam is BAM"}},
          .run = run_match};
}

}  // namespace exsa::cli
