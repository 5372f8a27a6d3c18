#include "report/page/page.h"

#include "exsa/index.h"
#include "report/page/figures.h"
#include "report/page/markup.h"
#include "report/page/style.h"
#include "util/units.h"

namespace exsa {
namespace {

/// A longer table is folded away, under a plot.
constexpr std::size_t kMostOpenRows = 24;

struct Figure {
  std::string_view id;
  std::string_view title;
  bool is_half_width = false;
  void (*write_body)(const ReportFacts&, Output&);
  std::string caption;
};

void write_figure(const Figure& figure, const ReportFacts& facts, Output& output) {
  output.print("<figure id=\"{}\"{}><h2>{}</h2>\n", figure.id,
               figure.is_half_width ? R"( class="half")" : "", figure.title);
  figure.write_body(facts, output);
  output.print("<figcaption>{}</figcaption></figure>\n", figure.caption);
}

bool lacks_a_strand(const IndexShape& shape) {
  return shape.alphabet == Alphabet::dna && !shape.both_strands;
}

void write_header(const ReportFacts& facts, Output& output) {
  const IndexShape& shape = facts.shape;
  output.print(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0} – exsa report</title>
<style>{1}</style></head>
<body><header><h1>{0}</h1>
<p>{2} · {3} · {4}{5}</p></header>
)",
               markup(facts.index_name), kStyleSheet, counted(shape.genome_count(), "genome"),
               counted(shape.record_count, "record"),
               counted(shape.forward_length() - shape.record_count,
                       shape.alphabet == Alphabet::dna ? "base" : "letter"),
               shape.both_strands      ? " · both strands"
               : lacks_a_strand(shape) ? " · forward strand only"
                                       : "");
}

void write_genomes(const ReportFacts& facts, Output& output) {
  if (facts.genomes.size() <= kMostOpenRows) return write_genome_table(facts, output);
  draw_genome_lengths(facts, output);
  output.print("<details><summary>Table of {}</summary>\n",
               counted(facts.genomes.size(), "genome"));
  write_genome_table(facts, output);
  output.write("</details>\n");
}

std::string omitted_genomes(const ReportFacts& facts) {
  if (facts.genomes.size() == facts.shape.genome_count()) return {};
  return fmt::format(" Only the first {} of {} are shown.", facts.genomes.size(),
                     counted(facts.shape.genome_count(), "genome"));
}

std::string spectrum_caption(const ReportFacts& facts) {
  std::string caption =
      fmt::format("How many {}-mers occur once, twice and so on.", facts.spectrum_options.k);
  if (facts.shape.both_strands) caption += " A k-mer and its reverse complement are one.";
  if (!facts.spectrum.empty() && facts.spectrum.back().count > facts.spectrum_options.highest) {
    caption += fmt::format(" The last point pools all counts above {}.",
                           format_count(facts.spectrum_options.highest));
  }
  return caption;
}

std::string_view strand_legend(const IndexShape& shape) {
  if (!shape.both_strands) return {};
  return R"(, on <b class="forward">the same strand</b> or <b class="inverted">inverted</b>)";
}

std::string identity_caption(const ReportFacts& facts) {
  return fmt::format(
      "Percent identity, as estimated from the shared {}-mers; shades follow the logarithm of the "
      "difference. Genomes are ordered by average linkage, and named where there is room.{}",
      facts.spectrum_options.k, omitted_genomes(facts));
}

std::string synteny_caption(const ReportFacts& facts) {
  const Synteny& synteny = facts.synteny;
  std::string caption = fmt::format(
      "{}{}: chains of multi-MUMs of {} letters or more, at most {} apart. A block is the darker "
      "the later it lies in {}{}. Records are laid end to end, and are grey between the blocks.",
      synteny.size() < synteny.found() ? fmt::format("The longest {} of ", synteny.size()) : "",
      counted(synteny.found(), "collinear block"), facts.min_length,
      format_count(synteny.max_gap()), shortened(facts.genomes[facts.reference].name, 48),
      strand_legend(facts.shape));
  if (synteny.rows().size() < facts.shape.genome_count()) {
    caption += fmt::format(" The rows are that genome and {} of its relatives.",
                           synteny.rows().size() - 1);
  }
  return caption;
}

std::string dot_plot_caption(const ReportFacts& facts) {
  std::string caption = fmt::format(
      "Maximal matches of {} letters or more that occur at most once in each plotted genome",
      facts.min_length);
  caption += strand_legend(facts.shape);
  caption += ". Records are laid end to end, and stray matches are faint.";
  if (facts.plots.size() + 1 < facts.genomes.size()) {
    caption += fmt::format(" These {} genomes range from the reference's nearest to its farthest.",
                           facts.plots.size());
  }
  if (lacks_a_strand(facts.shape)) {
    caption += " To see inversions, build the index with --both-strands.";
  }
  return caption;
}

std::vector<Figure> content_figures(const ReportFacts& facts) {
  return {{.id = "genomes",
           .title = "Genomes",
           .write_body = write_genomes,
           .caption = "Ambiguous letters and gaps count towards the length, but match nothing." +
                      omitted_genomes(facts)},
          {.id = "uniqueness",
           .title = "Unique positions",
           .is_half_width = true,
           .write_body = draw_uniqueness,
           .caption = "Of the positions that start a k-mer, the share whose k-mer occurs nowhere "
                      "else in the index."},
          {.id = "spectrum",
           .title = "k-mer spectrum",
           .is_half_width = true,
           .write_body = draw_spectrum,
           .caption = spectrum_caption(facts)},
          {.id = "repeats",
           .title = "Longest repeats",
           .write_body = write_repeat_table,
           .caption = "Exact repeats anywhere in the index that are part of no longer one. Each "
                      "copy has its record and its 0-based start."}};
}

std::vector<Figure> comparison_figures(const ReportFacts& facts) {
  return {{.id = "sharing",
           .title = "Pairwise identity",
           .is_half_width = !needs_wide_map(facts),
           .write_body = draw_heat_map,
           .caption = identity_caption(facts)},
          {.id = "profile",
           .title = "Shared-length profile",
           .is_half_width = !needs_wide_map(facts),
           .write_body = draw_profile,
           .caption = "The longest string that at least this many genomes share."},
          {.id = "synteny",
           .title = "Synteny",
           .write_body = draw_synteny,
           .caption = synteny_caption(facts)},
          {.id = "dot-plots",
           .title = "Multi-MUM dot plots",
           .write_body = draw_dot_plots,
           .caption = dot_plot_caption(facts)}};
}

}  // namespace

void write_report_page(const ReportFacts& facts, Output& output) {
  const bool can_compare = facts.genomes.size() > 1;
  write_header(facts, output);
  output.write("<main>\n");
  for (const Figure& figure : content_figures(facts)) write_figure(figure, facts, output);
  if (can_compare) {
    for (const Figure& figure : comparison_figures(facts)) write_figure(figure, facts, output);
  }
  output.print("</main>\n<footer>Made by exsa {}.{}</footer></body></html>\n", version(),
               can_compare ? "" : " With two or more genomes, the page also compares them.");
}

}  // namespace exsa
