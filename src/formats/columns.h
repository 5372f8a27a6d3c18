#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

#include "formats/output.h"

namespace exsa {

inline void write_column(Output& output, std::string_view text) { output.write(text); }

inline void write_column(Output& output, std::uint64_t number) {
  std::array<char, 20> digits;
  output.write({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
}

/// Writes values with tabs between them. Tables with a row for each base cannot afford `print`.
template <class First, class... Rest>
void write_columns(Output& output, const First& first, const Rest&... rest) {
  write_column(output, first);
  ((output.write("\t"), write_column(output, rest)), ...);
}

/// The same, and the end of the line.
template <class... Values>
void write_row(Output& output, const Values&... values) {
  write_columns(output, values...);
  output.write("\n");
}

}  // namespace exsa
