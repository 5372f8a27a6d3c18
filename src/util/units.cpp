#include "util/units.h"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>

#include "exsa/resources.h"

namespace exsa {
namespace {

constexpr std::string_view kSizeSuffixes = "KMGTP";

}  // namespace

std::optional<std::uint64_t> parse_number(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end()) return std::nullopt;
  return value;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  double value = 0;
  const auto [end, error] =
      std::from_chars(text.begin(), text.end(), value, std::chars_format::fixed);
  if (error != std::errc{}) return std::nullopt;

  std::string unit(end, text.end());
  for (char& letter : unit) letter = static_cast<char>(std::toupper(letter & 0xff));
  if (!unit.empty() && unit != "B") {
    const std::size_t power = kSizeSuffixes.find(unit[0]);
    const std::string rest = unit.substr(1);
    if (power == std::string_view::npos || !(rest.empty() || rest == "B" || rest == "IB")) {
      return std::nullopt;
    }
    value = std::ldexp(value, 10 * static_cast<int>(power + 1));
  }
  if (value >= 0 && value < 0x1p62) return static_cast<std::uint64_t>(value);
  return std::nullopt;
}

std::string format_size(std::uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{}B", bytes);
  double value = static_cast<double>(bytes) / 1024;
  std::size_t power = 0;
  for (; value >= 1024 && power + 1 < kSizeSuffixes.size(); ++power) value /= 1024;
  const double steps = value < 100 ? 10 : 1;
  return fmt::format("{:g}{}", std::ceil(value * steps) / steps, kSizeSuffixes[power]);
}

std::string format_count(std::uint64_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", format_count(count / 1000), count % 1000);
}

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace exsa
