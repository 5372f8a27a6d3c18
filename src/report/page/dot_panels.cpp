#include <algorithm>

#include "report/page/chart.h"
#include "report/page/figures.h"
#include "report/page/markup.h"

namespace exsa {
namespace {

constexpr std::size_t kRowWidth = 956;
constexpr std::size_t kMostColumns = 4;
constexpr double kTitleLetterWidth = 7.5;
/// A cell with less cover holds only stray matches, which are drawn faintly.
constexpr unsigned kStrongCover = DotPlot::kFull / 12;

void draw_cells(const DotPlot& plot, bool inverted, bool strong, Output& output) {
  const auto is_drawn = [&](std::size_t column, std::size_t row) {
    const unsigned cover = plot.cover(inverted, column, row);
    return cover > 0 && (cover >= kStrongCover) == strong;
  };
  output.print(R"(<path class="matches {}{}" d=")", inverted ? "inverted" : "forward",
               strong ? "" : " faint");
  for (std::size_t row = 0; row < DotPlot::kCells; ++row) {
    for (std::size_t column = 0; column < DotPlot::kCells; ++column) {
      const std::size_t begin = column;
      while (column < DotPlot::kCells && is_drawn(column, row)) ++column;
      if (column > begin) output.print("M{}.5 {}.5h{}", begin, row, column - begin - 1);
    }
  }
  output.write("\"/>\n");
}

Axis genome_axis(const ReportFacts& facts, std::size_t genome, double side) {
  return Axis::lengths(shortened(facts.genomes[genome].name, side / kTitleLetterWidth),
                       static_cast<double>(facts.genomes[genome].positions.size()),
                       facts.shape.alphabet);
}

}  // namespace

void draw_dot_plots(const ReportFacts& facts, Output& output) {
  const std::size_t rows = divide_up(facts.plots.size(), kMostColumns);
  const std::size_t columns = std::max<std::size_t>(2, divide_up(facts.plots.size(), rows));
  const std::size_t width = kRowWidth / columns;
  const double side = static_cast<double>(width) - Chart::kLeft - Chart::kRight;
  output.write("<div class=\"panels\">\n");
  for (const DotPlot& plot : facts.plots) {
    Chart chart(output, {side, side}, genome_axis(facts, facts.reference, side),
                genome_axis(facts, plot.genome(), side));
    chart.open_grid(DotPlot::kCells);
    output.print(R"(<rect class="field" width="{0}" height="{0}"><title>{1}</title></rect>)",
                 DotPlot::kCells, counted(plot.matches(), "multi-MUM"));
    for (const bool strong : {false, true}) {
      for (const bool inverted : {false, true}) draw_cells(plot, inverted, strong, output);
    }
    output.write("</g>");
    if (plot.matches() == 0) chart.remark("No matches");
    chart.close();
  }
  output.write("</div>\n");
}

}  // namespace exsa
