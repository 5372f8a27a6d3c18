#include <algorithm>
#include <cmath>
#include <vector>

#include "report/page/chart.h"
#include "report/page/figures.h"
#include "report/page/markup.h"

namespace exsa {
namespace {

struct Room {
  double width;
  double name_characters;
};

constexpr Room kHalfPage{.width = 464, .name_characters = 20};
constexpr Room kWholePage{.width = 900, .name_characters = 36};
constexpr double kTop = 10;
constexpr double kLegendWidth = 72;
constexpr double kLargestCell = 90;
constexpr int kShades = 16;
constexpr int kMostDecimals = 6;

/// From pale to dark blue, falling evenly in lightness, so that it also reads in grey.
std::string colour_of(int shade) {
  const double depth = static_cast<double>(shade) / (kShades - 1);
  return fmt::format("hsl({:.0f} 70% {:.0f}%)", 190 + 28 * depth, 94 - 72 * depth);
}

class HeatMap {
 public:
  HeatMap(const ReportFacts& facts, Output& output)
      : facts_(facts),
        output_(output),
        room_(needs_wide_map(facts) ? kWholePage : kHalfPage),
        order_(facts.sharing.clustered_order()) {
    double characters = 0;
    for (std::size_t row = 0; row < size(); ++row) {
      characters = std::max(characters, shown_width(name(row), room_.name_characters));
      for (std::size_t column = 0; column < row; ++column) {
        if (distance(row, column) > 0) nearest_ = std::min(nearest_, distance(row, column));
        farthest_ = std::max(farthest_, distance(row, column));
      }
    }
    decimals_ = std::clamp(static_cast<int>(-std::log10(nearest_)), 1, kMostDecimals);
    left_ = 12 + kCharacterWidth * characters;
    cell_ =
        std::min(kLargestCell, (room_.width - left_ - kLegendWidth) / static_cast<double>(size()));
  }

  void draw() {
    const double under = name_step() == 1 ? left_ * 0.72 + 12 : kTop;
    open_svg(output_, {room_.width, kTop + offset(size()) + under}, "Heat map of identity");
    draw_cells();
    draw_names();
    if (name_step() == 1) draw_values();
    draw_legend();
    output_.write("</svg>\n");
  }

 private:
  std::size_t size() const { return order_.size(); }
  const std::string& name(std::size_t row) const { return facts_.genomes[order_[row]].name; }
  double distance(std::size_t row, std::size_t column) const {
    return facts_.sharing.distance(order_[row], order_[column]);
  }
  double offset(std::size_t cells) const { return cell_ * static_cast<double>(cells); }
  double middle(std::size_t cells) const { return offset(cells) + cell_ / 2; }

  /// The scale is logarithmic in the distance, which tells strains apart beside distant species.
  int shade(std::size_t row, std::size_t column) const {
    const double apart = distance(row, column);
    if (apart == 1) return 0;
    if (apart <= nearest_) return kShades - 1;
    const double depth = std::log(farthest_ / apart) / std::log(farthest_ / nearest_);
    return std::min(kShades - 1, static_cast<int>(depth * kShades));
  }

  /// A path for each shade of the lower triangle, and its mirror image, keep a large map small.
  void draw_cells() {
    output_.print(R"svg(<g class="cells" transform="translate({:.1f} {}) scale({:.5f})">)svg",
                  left_, kTop, cell_);
    output_.print(R"(<path fill="#eee" d="M0 0h{0}v{0}H0z"/><g id="triangle">)", size());
    for (int wanted = 0; wanted < kShades; ++wanted) {
      output_.print(R"(<path stroke="{}" d=")", colour_of(wanted));
      for (std::size_t row = 1; row < size(); ++row) draw_runs(row, wanted);
      output_.write("\"/>\n");
    }
    output_.write(R"svg(</g><use href="#triangle" transform="matrix(0 1 1 0 0 0)"/></g>)svg");
  }

  void draw_runs(std::size_t row, int wanted) {
    for (std::size_t column = 0; column < row; ++column) {
      const std::size_t begin = column;
      while (column < row && shade(row, column) == wanted) ++column;
      if (column > begin) output_.print("M{} {}.5H{}", begin, row, column);
    }
  }

  std::size_t name_step() const { return static_cast<std::size_t>(std::ceil(kLineHeight / cell_)); }

  /// As many rows as have room, and the columns if all do.
  void draw_names() {
    for (std::size_t row = 0; row < size(); row += name_step()) {
      const std::string label = shortened(name(row), room_.name_characters);
      output_.print(R"(<text class="end" x="{:.1f}" y="{:.1f}">{}</text>)", left_ - 5,
                    kTop + middle(row) + 3.5, label);
      if (name_step() > 1) continue;
      output_.print(
          R"svg(<text class="end" transform="translate({:.1f} {:.1f}) rotate(-45)">{}</text>)svg",
          left_ + middle(row) + 3, kTop + offset(size()) + 10, label);
    }
  }

  std::string identity_text(double distance) const {
    return fmt::format("{:.{}f}", 100 * (1 - distance),
                       distance == 0 || distance == 1 ? 0 : decimals_);
  }

  /// Each cell gets an outline and a tooltip, and its number if that fits.
  void draw_values() {
    const bool numbers_fit = kCharacterWidth * (3.5 + decimals_) <= cell_;
    for (std::size_t row = 0; row < size(); ++row) {
      for (std::size_t column = 0; column < size(); ++column) {
        if (row == column) continue;
        if (numbers_fit) {
          output_.print(R"(<text class="middle{}" x="{:.1f}" y="{:.1f}">{}</text>)",
                        shade(row, column) >= kShades / 2 ? " light" : "", left_ + middle(column),
                        kTop + middle(row) + 3.5, identity_text(distance(row, column)));
        }
        output_.print(
            R"(<rect class="cell" x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{2:.1f}">)",
            left_ + offset(column), kTop + offset(row), cell_);
        output_.print("<title>{} and {}: {}%</title></rect>\n", shortened(name(row), 80),
                      shortened(name(column), 80), identity_text(distance(row, column)));
      }
    }
  }

  void draw_legend() {
    constexpr double kStep = 8;
    if (nearest_ >= farthest_) return;
    const double x = left_ + offset(size()) + 12;
    for (int step = 0; step < kShades; ++step) {
      output_.print(R"(<rect class="cells" x="{:.1f}" y="{}" width="10" height="{}" fill="{}"/>)",
                    x, kTop + step * kStep, kStep, colour_of(kShades - 1 - step));
    }
    for (const double depth : {0.0, 0.5, 1.0}) {
      const double distance = farthest_ * std::pow(nearest_ / farthest_, depth);
      output_.print(R"(<text x="{:.1f}" y="{}">{}%</text>)", x + 14,
                    kTop + (1 - depth) * kShades * kStep + 3.5, identity_text(distance));
    }
  }

  const ReportFacts& facts_;
  Output& output_;
  Room room_;
  std::vector<std::size_t> order_;
  double nearest_ = 1;  ///< The least distance but zero.
  double farthest_ = 0;
  int decimals_ = 0;  ///< Of a percentage; enough to show two digits of that distance.
  double left_ = 0;
  double cell_ = 0;
};

}  // namespace

void draw_heat_map(const ReportFacts& facts, Output& output) { HeatMap(facts, output).draw(); }

}  // namespace exsa
