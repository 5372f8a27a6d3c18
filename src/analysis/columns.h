#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

#include "formats/output.h"
#include "index/catalog.h"
#include "text/text_reader.h"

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

/// Calls `visit(letters)` for a stretch of the text of any length, a piece at a time.
template <class Visitor>
void for_each_text_piece(TextReader& text, Span positions, Visitor&& visit) {
  constexpr std::uint64_t kPiece = 32 * kKiB;
  for (Position position = positions.begin; position < positions.end; position += kPiece) {
    visit(text.extract(position, std::min(kPiece, positions.end - position)));
  }
}

inline void write_letters(Output& output, TextReader& text, Span positions) {
  for_each_text_piece(text, positions, [&](std::string_view letters) { output.write(letters); });
}

}  // namespace exsa
