#include "report/page/chart.h"

#include <utility>

namespace exsa {
namespace {

/// The axes stand a little apart from the area, so that they hide no data.
constexpr double kAxisGap = 4;

}  // namespace

void open_svg(Output& output, Point size, std::string_view label) {
  output.print(R"(<svg role="img" aria-label="{}" width="{:.0f}" viewBox="0 0 {:.0f} {:.0f}">)",
               label, size.x, size.x, size.y);
}

void draw_x_axis(Output& output, const Axis& axis, Point corner, double width) {
  const double y = corner.y + kAxisGap;
  std::string strokes = fmt::format("M{:.1f} {}h{:.1f}", corner.x, y, width);
  for (const Axis::Tick& tick : axis.ticks()) {
    const double x = corner.x + axis.fraction(tick.value) * width;
    strokes += fmt::format("M{:.1f} {}v{}", x, y, tick.label.empty() ? 2 : 4);
    if (tick.label.empty()) continue;
    output.print(R"(<text class="middle" x="{:.1f}" y="{}">{}</text>)", x, y + 17, tick.label);
  }
  output.print(R"(<path class="axis" d="{}"/>)", strokes);
  output.print(R"(<text class="middle title" x="{:.1f}" y="{}">{}</text>)", corner.x + width / 2,
               y + 33, axis.title());
}

Chart::Chart(Output& output, Point area, Axis x, Axis y)
    : output_(output), area_(area), x_(std::move(x)), y_(std::move(y)) {
  open_svg(output_, {kLeft + area.x + kRight, kTop + area.y + kBottom},
           fmt::format("{} against {}", y_.title(), x_.title()));
  draw_x_axis(output_, x_, {kLeft, kTop + area.y}, area.x);
  draw_y_axis();
}

Point Chart::place(Point values) const {
  return {kLeft + x_.fraction(values.x) * area_.x, kTop + (1 - y_.fraction(values.y)) * area_.y};
}

void Chart::draw_y_axis() {
  const double left = kLeft - kAxisGap;
  std::string strokes = fmt::format("M{} {}v{}", left, kTop, area_.y);
  for (const Axis::Tick& tick : y_.ticks()) {
    const double y = place({0, tick.value}).y;
    strokes += fmt::format("M{} {:.1f}h-{}", left, y, tick.label.empty() ? 2 : 4);
    if (tick.label.empty()) continue;
    output_.print(R"(<text class="end" x="{}" y="{:.1f}">{}</text>)", left - 6, y + 3.5,
                  tick.label);
  }
  output_.print(R"(<path class="axis" d="{}"/>)", strokes);
  output_.print(
      R"svg(<text class="middle title" transform="translate(11 {}) rotate(-90)">{}</text>)svg",
      kTop + area_.y / 2, y_.title());
}

void Chart::line(std::span<const Point> points, std::string_view style) {
  output_.print(R"(<polyline class="{}" points=")", style);
  for (const Point& point : points) output_.print("{:.1f},{:.1f} ", place(point).x, place(point).y);
  output_.write("\"/>");
}

void Chart::dots(std::span<const Point> points, std::string_view style) {
  output_.print(R"(<path class="{}" d=")", style);
  for (const Point& point : points) {
    output_.print("M{:.1f} {:.1f}h0", place(point).x, place(point).y);
  }
  output_.write("\"/>");
}

void Chart::remark(std::string_view text) {
  output_.print(R"(<text class="middle" x="{}" y="{}">{}</text>)", kLeft + area_.x / 2,
                kTop + area_.y / 2, text);
}

void Chart::open_grid(double size) {
  output_.print(R"svg(<g transform="translate({} {}) scale({:.5f} {:.5f})">)svg", kLeft,
                kTop + area_.y, area_.x / size, -area_.y / size);
}

void Chart::close() { output_.write("</svg>\n"); }

}  // namespace exsa
