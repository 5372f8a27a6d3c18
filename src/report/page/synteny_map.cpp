#include <algorithm>
#include <cmath>
#include <utility>

#include "report/page/chart.h"
#include "report/page/figures.h"
#include "report/page/markup.h"

namespace exsa {
namespace {

/// Draws a row for each genome, with its blocks as bars. Ribbons join them if there is room.
class SyntenyMap {
 public:
  SyntenyMap(const ReportFacts& facts, Output& output)
      : facts_(facts), synteny_(facts.synteny), output_(output) {
    double characters = 0;
    for (std::size_t row = 0; row < rows(); ++row) {
      characters = std::max(characters, shown_width(genome(row).name, kNameRoom));
      longest_ = std::max(longest_, static_cast<double>(genome(row).positions.size()));
    }
    left_ = 12 + kCharacterWidth * characters;
    pitch_ = std::clamp(std::floor(kHeight / static_cast<double>(rows())), 3.0, kWidestPitch);
    if (!has_ribbons()) pitch_ = std::min(pitch_, kLineHeight);
    bar_ = has_ribbons() ? kRibbonBar : pitch_ - std::floor(pitch_ / 6);
  }

  void draw() {
    const double bottom = top_of(rows() - 1) + bar_;
    open_svg(output_, {kWidth + Chart::kRight, bottom + Chart::kBottom}, "Collinear blocks");
    if (has_ribbons()) draw_ribbons();
    output_.print(R"(<g stroke-width="{}"><path stroke="#e4e4e4" d=")", bar_);
    for (std::size_t row = 0; row < rows(); ++row) draw_bar(row, {0, genome(row).positions.size()});
    output_.write("\"/>\n");
    for (std::size_t block = 0; block < synteny_.size(); ++block) {
      for (const bool inverted : {false, true}) draw_block(synteny_.block(block), inverted);
    }
    output_.write("</g>");
    draw_names();
    draw_x_axis(output_, Axis::lengths("Position", longest_, facts_.shape.alphabet),
                {left_, bottom}, kWidth - left_);
    output_.write("</svg>\n");
  }

 private:
  static constexpr double kWidth = 940;
  static constexpr double kHeight = 600;
  static constexpr double kWidestPitch = 64;
  static constexpr double kLeastRibbonPitch = 36;
  static constexpr double kRibbonBar = 12;
  static constexpr double kNameRoom = 24;

  struct Extent {
    double left;
    double right;
  };

  std::size_t rows() const { return synteny_.rows().size(); }
  const GenomeFacts& genome(std::size_t row) const { return facts_.genomes[synteny_.rows()[row]]; }
  bool has_ribbons() const { return pitch_ >= kLeastRibbonPitch; }
  double top_of(std::size_t row) const { return Chart::kTop + pitch_ * static_cast<double>(row); }

  /// At least a pixel wide.
  Extent extent_of(Span letters) const {
    const double scale = (kWidth - left_) / longest_;
    const double left = left_ + scale * static_cast<double>(letters.begin);
    return {left, left + std::max(1.0, scale * static_cast<double>(letters.size()))};
  }

  void draw_bar(std::size_t row, Span letters) {
    const Extent extent = extent_of(letters);
    output_.print("M{:.1f} {}H{:.1f}", extent.left, top_of(row) + bar_ / 2, extent.right);
  }

  /// A block is the darker the later it lies in the reference, so one that has moved stands out.
  void draw_block(std::span<const Synteny::Copy> copies, bool inverted) {
    if (std::ranges::count(copies, inverted, &Synteny::Copy::inverted) == 0) return;
    const Span anchor = copies[synteny_.reference_row()].letters;
    const double depth =
        share(anchor.begin + anchor.end, 2 * genome(synteny_.reference_row()).positions.size());
    output_.print(R"svg(<path stroke="hsl({} {:.0f}%)" d=")svg", inverted ? "26 100%" : "204 75%",
                  inverted ? 62 - 26 * depth : 72 - 50 * depth);
    for (std::size_t row = 0; row < rows(); ++row) {
      if (copies[row].inverted == inverted) draw_bar(row, copies[row].letters);
    }
    output_.write("\"/>\n");
  }

  /// A ribbon twists where its two ends lie on different strands.
  void draw_ribbons() {
    output_.write(R"(<g class="ribbons">)");
    for (std::size_t block = 0; block < synteny_.size(); ++block) {
      const std::span copies = synteny_.block(block);
      for (std::size_t row = 1; row < rows(); ++row) {
        const bool twists = copies[row - 1].inverted != copies[row].inverted;
        const Extent upper = extent_of(copies[row - 1].letters);
        Extent lower = extent_of(copies[row].letters);
        if (twists) std::swap(lower.left, lower.right);
        const double top = top_of(row - 1) + bar_;
        output_.print(R"(<path class="{0}" d="M{1:.1f} {5}C{1:.1f} {6} {3:.1f} {6} {3:.1f} {7})"
                      R"(H{4:.1f}C{4:.1f} {6} {2:.1f} {6} {2:.1f} {5}z"/>)",
                      twists ? "inverted" : "forward", upper.left, upper.right, lower.left,
                      lower.right, top, (top + top_of(row)) / 2, top_of(row));
      }
      output_.write("\n");
    }
    output_.write("</g>");
  }

  /// The reference, and as many others as have room.
  void draw_names() {
    const auto step = static_cast<std::size_t>(std::ceil(kLineHeight / pitch_));
    for (std::size_t row = synteny_.reference_row() % step; row < rows(); row += step) {
      output_.print(R"(<text class="end{}" x="{:.1f}" y="{}">{}</text>)",
                    row == synteny_.reference_row() ? " reference" : "", left_ - 6,
                    top_of(row) + bar_ / 2 + 3.5, shortened(genome(row).name, kNameRoom));
    }
  }

  const ReportFacts& facts_;
  const Synteny& synteny_;
  Output& output_;
  double longest_ = 1;
  double left_ = 0;
  double pitch_ = 0;  ///< From one row to the next.
  double bar_ = 0;    ///< The height of a bar.
};

}  // namespace

void draw_synteny(const ReportFacts& facts, Output& output) {
  if (facts.synteny.size() == 0) {
    return write_note("No match that long occurs once in each of these genomes; give a smaller -l.",
                      output);
  }
  SyntenyMap(facts, output).draw();
}

}  // namespace exsa
