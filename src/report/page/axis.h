#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"

namespace exsa {

/// A scale with round ticks. Its title and labels are markup.
class Axis {
 public:
  struct Tick {
    double value;
    std::string label;  ///< Empty for a minor tick.
  };

  /// Ticks are whole numbers. Large ones count thousands or millions, as the title then says.
  static Axis linear(std::string title, double least, double most);
  /// From zero, with a unit in the title if the letters are bases.
  static Axis lengths(std::string title, double most, Alphabet alphabet);
  /// Between the powers of ten that enclose `least` and `most`. Less than one counts as one.
  static Axis logarithmic(std::string title, double least, double most);

  const std::string& title() const { return title_; }
  const std::vector<Tick>& ticks() const { return ticks_; }
  /// Where a value lies, from 0 to 1.
  double fraction(double value) const;

 private:
  /// The words for 1, 1,000 and so on.
  using Units = std::array<std::string_view, 5>;

  Axis() = default;
  static Axis in_units(std::string title, double least, double most, const Units& units);

  std::string title_;
  bool is_logarithmic_ = false;
  double least_ = 0;  ///< Both ends are exponents if the scale is logarithmic.
  double most_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace exsa
