#include "exsa/align.h"

#include <fmt/format.h>

#include "commands.h"
#include "read_options.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

AlignScores scores_of(const Arguments& arguments) {
  AlignScores scores;
  const auto take = [&](const char* name, int& score, std::uint64_t least, std::uint64_t most) {
    score = static_cast<int>(arguments.number(name, least, most).value_or(score));
  };
  take("match-score", scores.match, 1, AlignScores::kMostForMatch);
  take("mismatch-penalty", scores.mismatch, 1, AlignScores::kMostPenalty);
  take("gap-open", scores.gap_open, 0, AlignScores::kMostPenalty);
  take("gap-extend", scores.gap_extend, 1, AlignScores::kMostPenalty);
  take("clip-penalty", scores.clip, 0, AlignScores::kMostPenalty);
  take("unpaired-penalty", scores.unpaired, 0, AlignScores::kMostPenalty);
  take("min-score", scores.least, 0, AlignScores::kMostForMatch * kLongestAlignedRead);
  return scores;
}

std::string describe_inserts(const std::optional<InsertSizes>& sizes) {
  if (!sizes) return "too few to estimate the insert size";
  const char* const facing = sizes->orientation == MateOrientation::fr ? "FR" : "RF";
  return fmt::format("orientation {}, insert size {:.0f} with deviation {:.0f}",
                     sizes->orientation == MateOrientation::ff ? "FF" : facing, sizes->mean,
                     sizes->deviation);
}

void run_align(const Arguments& arguments) {
  AlignOptions options{
      .scores = scores_of(arguments),
      .secondary = arguments.number("secondary", 0, AlignOptions::kMostSecondary).value_or(0)};
  set_read_options(arguments, options);
  const Index index(arguments.operands()[0]);
  const AlignSummary summary = align_reads(index, options, arguments.resources());

  const auto of_reads = [&](std::uint64_t count) {
    return count_and_percent(count, summary.reads);
  };
  arguments.notice(fmt::format("{} reads: {} aligned, {} with a tie, {} split, {} unmapped",
                               format_count(summary.reads), of_reads(summary.aligned),
                               of_reads(summary.tied), of_reads(summary.split),
                               of_reads(summary.reads - summary.aligned)));
  if (summary.pairs > 0) {
    arguments.notice(fmt::format("{} pairs: {} proper; {}", format_count(summary.pairs),
                                 count_and_percent(summary.proper_pairs, summary.pairs),
                                 describe_inserts(summary.insert_sizes)));
  }
  print_mate_counts(arguments, summary.mates);
}

}  // namespace

Command align_command() {
  return {.name = "align",
          .summary = "Align reads or pairs with gaps and clipping",
          .operands = "INDEX [READS [MATES]]",
          .least_operands = 1,
          .most_operands = 3,
          .description =
              "Aligns reads of up to 1,000 bases from FASTQ, FASTA or BAM to both strands, with\n"
              "gaps, clipping and split reads, and with the scores of bwa mem. The insert size\n"
              "and orientation of pairs are estimated. Writes SAM or BAM in input order.",
          .example = "exsa align genome.exsa reads_1.fq.gz reads_2.fq.gz -o reads.bam",
          .options = with_read_options(
              {{"match-score,A", "N", "what a matching base earns (default 1)"},
               {"mismatch-penalty,B", "N", "what a mismatch costs (default 4)"},
               {"gap-open,O", "N", "what each gap costs (default 6)"},
               {"gap-extend,E", "N", "what each base of a gap costs (default 1)"},
               {"clip-penalty,L", "N", "what a clipped end costs (default 5)"},
               {"unpaired-penalty", "N", "what it costs to be no proper pair (default 17)"},
               {"min-score", "N", "the least score to report (default 30)"},
               {"secondary", "N", "also report up to N other good places (default 0)"}}),
          .run = run_align};
}

}  // namespace exsa::cli
