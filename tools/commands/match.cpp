#include <fmt/format.h>

#include "commands.h"
#include "exsa/search.h"
#include "read_options.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

constexpr unsigned kMostReadMismatches = 3;

void print_summary(const Arguments& arguments, const MatchSummary& summary) {
  arguments.notice(fmt::format("{} reads: {} matched, {} with a tie, {} unmapped; {} alignments",
                               format_count(summary.reads),
                               count_and_percent(summary.matched, summary.reads),
                               count_and_percent(summary.tied, summary.reads),
                               count_and_percent(summary.reads - summary.matched, summary.reads),
                               format_count(summary.alignments)));
  if (summary.pairs == 0) return;
  arguments.notice(fmt::format("{} pairs: {} concordant", format_count(summary.pairs),
                               count_and_percent(summary.concordant_pairs, summary.pairs)));
  if (summary.capped_pairs == 0) return;
  warn(fmt::format(
      "{} pairs lie in repeats with too many hits to consider all; match their mates as single "
      "reads with -a to list every hit",
      format_count(summary.capped_pairs)));
}

void run_match(const Arguments& arguments) {
  arguments.allow_one_of({"all", "max-hits"});
  const MatchOptions defaults;
  MatchOptions options{
      .mismatches =
          static_cast<unsigned>(arguments.number("mismatches", 0, kMostReadMismatches).value_or(0)),
      .max_hits = arguments.has("all") ? kAllHits : arguments.number("max-hits", 1).value_or(1),
      .min_insert = arguments.number("min-insert").value_or(defaults.min_insert),
      .max_insert = arguments.number("max-insert").value_or(defaults.max_insert),
      .forward_only = arguments.has("forward"),
      .orientation = orientation_of(arguments).value_or(MateOrientation::fr),
      .allow_contain = arguments.has("allow-contain"),
      .spread_ties = arguments.has("spread-ties")};
  set_read_options(arguments, options);
  const Index index(arguments.operands()[0]);
  const MatchSummary summary = match_reads(index, options, arguments.resources());
  print_summary(arguments, summary);
  print_mate_counts(arguments, summary.mates);
}

}  // namespace

Command match_command() {
  return {.name = "match",
          .summary = "Match reads or pairs with up to three mismatches",
          .operands = "INDEX [READS [MATES]]",
          .least_operands = 1,
          .most_operands = 3,
          .description =
              "Matches whole reads from FASTQ, FASTA, SAM or BAM against both strands, with no\n"
              "gaps and no regard to qualities, as bowtie -v does. No hit is missed. Writes SAM\n"
              "or BAM in input order, with the best hit of each read unless -a or -k is given.",
          .example = "exsa match genome.exsa -v 2 reads_1.fq.gz reads_2.fq.gz -o reads.bam",
          .options = with_read_options(
              {{"mismatches,v", "N", "allow 0 (default) to 3 mismatches in each read"},
               {"all,a", "", "report every hit"},
               {"max-hits,k", "N", "report the N best hits (default 1)"},
               {"spread-ties", "", "let a hash of the read pick among its best hits"},
               {"forward", "", "take reads and pairs to be of the forward strand"},
               {"min-insert,I", "N", "the least span of a pair (default 0)"},
               {"max-insert,X", "N", "the largest span of a pair (default 500)"},
               {"fr", "", "mates face each other (default)"},
               {"rf", "", "mates face away from each other"},
               {"ff", "", "mates lie on the same strand"},
               {"allow-contain", "", "a mate may lie within the other"}}),
          .run = run_match};
}

}  // namespace exsa::cli
