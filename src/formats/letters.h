#pragma once

#include <algorithm>
#include <cstdint>

#include "exsa/reader.h"
#include "util/bits.h"
#include "util/span.h"

namespace exsa {

/// The most letters that a writer holds at once. A string may be as long as a chromosome.
inline constexpr std::uint64_t kLettersAtOnce = 32 * kKiB;

/// Calls `visit(letters)` for positions of the text, a piece at a time.
template <class Visitor>
void for_each_text_piece(IndexReader& reader, Span positions, Visitor&& visit) {
  for (std::uint64_t begin = positions.begin; begin < positions.end; begin += kLettersAtOnce) {
    visit(reader.text(begin, std::min(begin + kLettersAtOnce, positions.end)));
  }
}

}  // namespace exsa
