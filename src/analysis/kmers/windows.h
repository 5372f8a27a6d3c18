#pragma once

#include <cstdint>

#include "text/text_reader.h"
#include "util/span.h"

namespace exsa {

/// How many of these positions, which must end with a break, start k letters.
inline std::uint64_t count_windows(TextReader& text, Span positions, std::uint64_t k) {
  std::uint64_t windows = 0;
  text.for_each_stretch(positions.begin, positions.end, [&](Position begin, Position end) {
    windows += subtract_or_zero(end - begin, k - 1);
  });
  return windows;
}

}  // namespace exsa
