#pragma once

#include <span>
#include <string_view>

#include "formats/output.h"
#include "report/page/axis.h"

namespace exsa {

struct Point {
  double x;
  double y;
};

// What a line of labels takes, in pixels.
inline constexpr double kCharacterWidth = 6.4;
inline constexpr double kLineHeight = 14;

/// Opens an SVG element of this size in pixels. `label` is for screen readers.
void open_svg(Output& output, Point size, std::string_view label);
/// Draws an axis under an area whose lower left corner is `corner`. It takes Chart::kBottom.
void draw_x_axis(Output& output, const Axis& axis, Point corner, double width);

/// An SVG element with two axes, which is written as it is drawn. Styles are classes of the page.
class Chart {
 public:
  /// The room around the plotting area, for ticks and titles.
  static constexpr double kLeft = 50;
  static constexpr double kRight = 16;
  static constexpr double kTop = 10;
  static constexpr double kBottom = 40;

  /// `area` is the size of the plotting area.
  Chart(Output& output, Point area, Axis x, Axis y);

  void line(std::span<const Point> points, std::string_view style);
  void dots(std::span<const Point> points, std::string_view style);
  /// Puts markup in the middle of the area.
  void remark(std::string_view text);
  /// Opens a group in which the plotting area runs from 0, 0 at its lower left to `size`, `size`.
  void open_grid(double size);
  void close();

 private:
  Point place(Point values) const;
  void draw_y_axis();

  Output& output_;
  Point area_;
  Axis x_;
  Axis y_;
};

}  // namespace exsa
