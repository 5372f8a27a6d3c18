#include "exsa/align.h"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "commands.h"
#include "exsa/error.h"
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

/// "MEAN[,DEVIATION]". The deviation is a tenth of the mean unless it is given, as in bwa mem.
std::optional<AlignOptions::InsertSize> insert_size_of(const Arguments& arguments) {
  const std::optional<std::string> value = arguments.text("insert-size");
  if (!value) return std::nullopt;
  const char* const end = value->data() + value->size();
  AlignOptions::InsertSize size;
  auto parsed = std::from_chars(value->data(), end, size.mean);
  size.deviation = size.mean / 10;
  if (parsed.ec == std::errc() && *parsed.ptr == ',') {
    parsed = std::from_chars(parsed.ptr + 1, end, size.deviation);
  }
  // "3,000" is a slip for 3000, and no mean of 3.
  if (parsed.ec == std::errc() && parsed.ptr == end && !value->ends_with(",000") &&
      size.deviation <= size.mean) {
    return size;
  }
  throw UsageError(
      fmt::format("--insert-size cannot be '{}'; give a mean and perhaps a smaller deviation, as "
                  "in 3000 or 350,40",
                  *value));
}

std::string describe_sizes(const InsertSizes& sizes) {
  constexpr std::array kNames{"FR", "RF", "FF"};
  return fmt::format("orientation {}, insert size {:.0f} with deviation {:.0f}",
                     kNames.at(static_cast<std::size_t>(sizes.orientation)), sizes.mean,
                     sizes.deviation);
}

void print_pairs(const Arguments& arguments, const AlignOptions& options,
                 const AlignSummary& summary) {
  const std::string pairs = format_count(summary.pairs) + " pairs: ";
  if (options.hi_c) return arguments.notice(pairs + "mates were placed apart");
  const char* const unknown = summary.proper_pairs > 0 || summary.aligned < 20
                                  ? "too few to estimate the insert size"
                                  : "no insert size was found";
  arguments.notice(
      fmt::format("{}{} proper; {}", pairs, count_and_percent(summary.proper_pairs, summary.pairs),
                  summary.insert_sizes ? describe_sizes(*summary.insert_sizes) : unknown));
  if (summary.libraries.size() == 1) return;
  for (const auto& [lane, proper_pairs, sizes] : summary.libraries) {
    arguments.notice(fmt::format("lane {}: {} proper; {}", lane + 1, format_count(proper_pairs),
                                 describe_sizes(sizes)));
  }
}

void run_align(const Arguments& arguments) {
  AlignOptions options{
      .scores = scores_of(arguments),
      .secondary = arguments.number("secondary", 0, AlignOptions::kMostSecondary).value_or(0),
      .insert_size = insert_size_of(arguments),
      .orientation = orientation_of(arguments),
      .hi_c = arguments.has("hi-c"),
      .soft_clip_supplementary = arguments.has("soft-clip")};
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
  if (summary.pairs > 0) print_pairs(arguments, options, summary);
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
              "and orientation of pairs are estimated for each lane, and follow its changes.\n"
              "Writes SAM or BAM in input order.",
          .example = "exsa align genome.exsa reads_1.fq.gz reads_2.fq.gz -o reads.bam",
          .options = with_read_options(
              {{"match-score,A", "N", "what a matching base earns (default 1)"},
               {"mismatch-penalty,B", "N", "what a mismatch costs (default 4)"},
               {"gap-open,O", "N", "what each gap costs (default 6)"},
               {"gap-extend,E", "N", "what each base of a gap costs (default 1)"},
               {"clip-penalty,L", "N", "what a clipped end costs (default 5)"},
               {"unpaired-penalty", "N", "what it costs to be no proper pair (default 17)"},
               {"min-score", "N", "the least score to report (default 30)"},
               {"secondary", "N", "also report up to N other good places (default 0)"},
               {"soft-clip,Y", "", "keep all bases in supplementary alignments"},
               {"insert-size", "MEAN[,SD]", "the library's, in place of an estimate"},
               {"fr", "", "proper mates face each other"},
               {"rf", "", "proper mates face away from each other"},
               {"ff", "", "proper mates lie on the same strand"},
               {"hi-c", "", "place mates apart, and make the 5' part primary"}}),
          .run = run_align};
}

}  // namespace exsa::cli
