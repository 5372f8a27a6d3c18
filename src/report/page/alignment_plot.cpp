#include "report/page/alignment_plot.h"

#include <algorithm>

#include "index/catalog.h"
#include "report/page/chart.h"
#include "report/page/markup.h"
#include "report/page/style.h"

namespace exsa {
namespace {

constexpr std::size_t kMostStrokes = 20'000;
constexpr std::size_t kMostNamed = 100;
constexpr double kPlotSide = 800;
constexpr double kRoomForNames = 110;
constexpr double kNameLetters = 16;

template <class Item>
void keep_longest(std::vector<Item>& heap, std::size_t most, Item item) {
  const auto is_longer = [](const Item& one, const Item& other) {
    return one.size() > other.size();
  };
  if (heap.size() == most) {
    if (!is_longer(item, heap.front())) return;
    std::ranges::pop_heap(heap, is_longer);
    heap.pop_back();
  }
  heap.push_back(std::move(item));
  std::ranges::push_heap(heap, is_longer);
}

}  // namespace

AlignmentPlot::AlignmentPlot(const StoredIndex& index, MemoryBudget& budget)
    : index_(index), budget_(budget), lease_(budget, kMiB) {
  strokes_.reserve(kMostStrokes);
}

void AlignmentPlot::see_query(std::string_view name, std::uint64_t length) {
  latest_query_ = {latest_query_.end, latest_query_.end + length};
  keep_longest(queries_, kMostNamed, {std::string(name), latest_query_});
}

void AlignmentPlot::see_alignment(Span bases, Span positions, bool is_reverse) {
  const Span queries{latest_query_.begin + bases.begin, latest_query_.begin + bases.end};
  keep_longest(strokes_, kMostStrokes, {queries, positions, is_reverse});
}

void AlignmentPlot::draw(Output& output) {
  Catalog catalog(index_, budget_);
  for (std::uint64_t record = 0; record < index_.shape().record_count; ++record) {
    keep_longest(records_, kMostNamed, {catalog.display_name(record), catalog.record(record)});
  }
  const auto width = static_cast<double>(index_.shape().forward_length());
  const auto height = static_cast<double>(std::max<std::uint64_t>(1, latest_query_.end));
  const Point size{Chart::kLeft + kPlotSide + Chart::kRight,
                   Chart::kTop + kPlotSide + Chart::kBottom};
  output.print(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 -{2} {0} {1}" )"
      R"(font-family="Helvetica, Arial, sans-serif"><style>{3}</style>)"
      R"(<rect y="-{2}" width="{0}" height="{1}" fill="#fff"/>)",
      size.x + kRoomForNames, size.y + kRoomForNames, kRoomForNames, kStyleSheet);
  output.print(R"(<svg width="{}" height="{}">)", size.x, size.y);
  Chart chart(output, {kPlotSide, kPlotSide}, Axis::lengths("Reference", width, Alphabet::dna),
              Axis::lengths("Queries", height, Alphabet::dna));
  draw_sequences(output, false, width);
  draw_sequences(output, true, height);
  chart.open_grid(kPlotSide);
  for (const bool is_reverse : {false, true}) {
    output.print(R"(<path class="matches {}" d=")", is_reverse ? "inverted" : "forward");
    for (const auto& [queries, positions, is_stroke_reverse] : strokes_) {
      if (is_stroke_reverse != is_reverse) continue;
      const auto scaled = [](std::uint64_t value, double total) {
        return static_cast<double>(value) * kPlotSide / total;
      };
      output.print("M{:.2f} {:.2f}L{:.2f} {:.2f}", scaled(positions.begin, width),
                   scaled(is_reverse ? queries.end : queries.begin, height),
                   scaled(positions.end, width),
                   scaled(is_reverse ? queries.begin : queries.end, height));
    }
    output.write("\"/>\n");
  }
  output.write("</g>");
  if (strokes_.empty()) chart.remark("No alignments");
  chart.close();
  output.write("</svg></svg>\n");
}

/// The borders and names of those that are long enough to have room for a name.
void AlignmentPlot::draw_sequences(Output& output, bool are_queries, double total) {
  for (const auto& [name, span] : are_queries ? queries_ : records_) {
    const double begin = static_cast<double>(span.begin) * kPlotSide / total;
    const double size = static_cast<double>(span.size()) * kPlotSide / total;
    if (size < kLineHeight) continue;
    // A record's band is drawn as a query's, and turned by a quarter.
    output.print(R"svg(<g transform="translate({} {}) rotate({})">)svg", Chart::kLeft,
                 Chart::kTop + kPlotSide, are_queries ? 0 : -90);
    const double top = are_queries ? -begin - size : begin;
    output.print(R"(<rect y="{:.2f}" width="{}" height="{:.2f}" fill="none" stroke="#ddd"/>)", top,
                 kPlotSide, size);
    output.print("<text x=\"{}\" y=\"{:.1f}\">{}</text></g>\n", kPlotSide + 4, top + size / 2 + 3.5,
                 shortened(name, kNameLetters));
  }
}

}  // namespace exsa
