#include "report/page/axis.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace exsa {
namespace {

/// The least of 1, 2, 5, 10, 20, ... that makes at most five steps.
double round_step(double range) {
  for (std::uint64_t power = 1;; power *= 10) {
    for (const double digit : {1, 2, 5}) {
      const double step = digit * static_cast<double>(power);
      if (range < 5.5 * step) return step;
    }
  }
}

std::string power_of_ten(int exponent) {
  if (exponent < 2) return exponent == 0 ? "1" : "10";
  return fmt::format(R"(10<tspan dy="-4" font-size="8">{}</tspan>)", exponent);
}

}  // namespace

Axis Axis::in_units(std::string title, double least, double most, const Units& units) {
  Axis axis;
  axis.least_ = least;
  axis.most_ = std::max(most, least + 1);
  const auto power =
      std::min(static_cast<std::size_t>(std::log10(axis.most_) / 3), units.size() - 1);
  axis.title_ =
      units[power].empty() ? std::move(title) : fmt::format("{} ({})", title, units[power]);
  const double step = round_step(axis.most_ - least);
  for (auto steps = static_cast<int>(std::ceil(least / step)); steps * step <= axis.most_;
       ++steps) {
    axis.ticks_.push_back(
        {steps * step, fmt::format("{:g}", steps * step / std::pow(1000, power))});
  }
  return axis;
}

Axis Axis::linear(std::string title, double least, double most) {
  return in_units(std::move(title), least, most,
                  {"", "thousands", "millions", "billions", "trillions"});
}

Axis Axis::lengths(std::string title, double most, Alphabet alphabet) {
  if (alphabet != Alphabet::dna) return linear(std::move(title), 0, most);
  return in_units(std::move(title), 0, most, {"bp", "kb", "Mb", "Gb", "Tb"});
}

Axis Axis::logarithmic(std::string title, double least, double most) {
  const int low = static_cast<int>(std::log10(std::max(least, 1.0)));
  const int high = std::max(low + 1, static_cast<int>(std::ceil(std::log10(std::max(most, 1.0)))));
  Axis axis;
  axis.title_ = std::move(title);
  axis.is_logarithmic_ = true;
  axis.least_ = low;
  axis.most_ = high;
  for (int exponent = low; exponent <= high; ++exponent) {
    const double power = std::pow(10, exponent);
    axis.ticks_.push_back({power, power_of_ten(exponent)});
    if (exponent == high || high - low > 6) continue;
    for (int digit = 2; digit < 10; ++digit) axis.ticks_.push_back({digit * power, ""});
  }
  return axis;
}

double Axis::fraction(double value) const {
  return ((is_logarithmic_ ? std::log10(std::max(value, 1.0)) : value) - least_) / (most_ - least_);
}

}  // namespace exsa
