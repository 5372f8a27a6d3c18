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

/// Sets both kinds of scores, as the kind of query is not known yet.
void set_scores(const Arguments& arguments, AlignOptions& options) {
  constexpr int kMost = AlignScores::kMostPenalty;
  AlignScores& scores = options.scores;
  LongScores& long_scores = options.long_scores;
  const auto take = [&](const char* name, int& score, std::uint64_t least, std::uint64_t most) {
    const std::optional<std::uint64_t> given = arguments.number(name, least, most);
    score = static_cast<int>(given.value_or(score));
    return given ? std::optional(score) : std::nullopt;
  };
  // As in minimap2, "4,24" gives the cost for long gaps too.
  const auto take_two = [&](const char* name, int& score, int least, std::optional<int>& second) {
    const std::string text = arguments.text(name).value_or("");
    if (text.find(',') == text.npos) return take(name, score, least, kMost);
    const char* const end = text.data() + text.size();
    auto parsed = std::from_chars(text.data(), end, score);
    if (parsed.ec == std::errc() && *parsed.ptr == ',') {
      parsed = std::from_chars(parsed.ptr + 1, end, second.emplace());
    }
    if (parsed.ec == std::errc() && parsed.ptr == end) return std::optional(score);
    throw UsageError(
        fmt::format("--{} cannot be '{}'; give one number or two, as in 4,24", name, text));
  };
  long_scores.match = take("match-score", scores.match, 1, AlignScores::kMostForMatch);
  long_scores.mismatch = take("mismatch-penalty", scores.mismatch, 1, kMost);
  long_scores.gap_open = take_two("gap-open", scores.gap_open, 0, long_scores.long_gap_open);
  long_scores.gap_extend =
      take_two("gap-extend", scores.gap_extend, 1, long_scores.long_gap_extend);
  take("clip-penalty", scores.clip, 0, kMost);
  take("unpaired-penalty", scores.unpaired, 0, kMost);
  long_scores.least =
      take("min-score", scores.least, 0, AlignScores::kMostForMatch * kLongestAlignedRead);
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
      .secondary = arguments.number("secondary", 0, AlignOptions::kMostSecondary).value_or(0),
      .insert_size = insert_size_of(arguments),
      .orientation = orientation_of(arguments),
      .hi_c = arguments.has("hi-c"),
      .soft_clip_supplementary = arguments.has("soft-clip"),
      .kind = query_kind_named(arguments.text("kind").value_or("auto")),
      .cs = arguments.has("cs"),
      .one_to_one = arguments.has("one-to-one"),
      .dot_plot = arguments.text("dot-plot").value_or("")};
  arguments.allow_one_of({"eqx", "no-eqx"});
  if (arguments.has("eqx") || arguments.has("no-eqx")) options.eqx = arguments.has("eqx");
  if (arguments.has("format")) {
    options.format = arguments.choice<AlignmentFormat>("format", kAlignmentFormatNames);
  }
  set_scores(arguments, options);
  set_read_options(arguments, options);
  const Index index(arguments.operands()[0]);
  const AlignSummary summary = align_reads(index, options, arguments.resources());

  if (options.kind != summary.kind && summary.kind != QueryKind::short_reads) {
    arguments.notice(fmt::format("aligned as with -x {}",
                                 kQueryKindNames.at(static_cast<std::size_t>(summary.kind))));
  }
  const auto of_reads = [&](std::uint64_t count) {
    return count_and_percent(count, summary.reads);
  };
  arguments.notice(fmt::format(
      "{} {}: {} aligned, {} with a tie, {} split, {} unmapped", format_count(summary.reads),
      summary.kind == QueryKind::assembly ? "contigs" : "reads", of_reads(summary.aligned),
      of_reads(summary.tied), of_reads(summary.split), of_reads(summary.reads - summary.aligned)));
  if (summary.pairs > 0) print_pairs(arguments, options, summary);
  print_mate_counts(arguments, summary.mates);
}

}  // namespace

Command align_command() {
  return {.name = "align",
          .summary = "Align short reads, long reads or assemblies",
          .operands = "INDEX [READS [MATES]]",
          .least_operands = 1,
          .most_operands = 3,
          .description =
              "Aligns reads or contigs from FASTQ, FASTA or BAM to both strands, with gaps,\n"
              "clipping and split reads. The leading records show their kind. Reads of up to\n"
              "1,000 bases get the scores of bwa mem, which are the defaults below, and the\n"
              "insert size of pairs is estimated. Longer queries get scores like minimap2's.\n"
              "Writes SAM, BAM or PAF in input order.",
          .example = "exsa align genome.exsa reads_1.fq.gz reads_2.fq.gz -o reads.bam",
          .options = with_read_options(
              {{"kind,x", "KIND", "short, ont, hifi or assembly; or minimap2's name"},
               {"format", "NAME", "sam, bam or paf; X.paf as the output is PAF"},
               {"eqx", "", "write = and X in place of M, as for assemblies"},
               {"no-eqx", "", "write M for assemblies too"},
               {"cs", "", "add minimap2's cs tag"},
               {"one-to-one", "", "cover no reference base twice with one assembly"},
               {"dot-plot", "FILE", "also draw long queries' alignments as SVG"},
               {"match-score,A", "N", "what a matching base earns (default 1)"},
               {"mismatch-penalty,B", "N", "what a mismatch costs (default 4)"},
               {"gap-open,O", "N[,N]", "what each gap costs (default 6), and a long one"},
               {"gap-extend,E", "N[,N]", "what each base of a gap costs (default 1)"},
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
