#pragma once

#include <algorithm>
#include <cstdint>

#include "index/manifest.h"
#include "text/packed_text.h"

namespace exsa {

/// Where a both-strand text has the reverse complement of the `length` letters at `position`.
inline Position mirror_of(const IndexShape& shape, Position position, std::uint64_t length) {
  return shape.text_length - 1 - position - length;
}

/// The first and the last position of a string. They tell where its first occurrence lies along
/// the forward strand, and whether it is its own reverse complement, without a look at the text.
struct Extremes {
  Position lowest = kAllOnes;
  Position highest = 0;

  void include(const Extremes& other) {
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }

  /// The start of the first occurrence of the string's reverse complement, if that is indexed.
  Position lowest_mirrored(const IndexShape& shape, std::uint64_t length) const {
    return shape.both_strands ? mirror_of(shape, highest, length) : kAllOnes;
  }
  bool is_palindrome(const IndexShape& shape, std::uint64_t length) const {
    return lowest == lowest_mirrored(shape, length);
  }
};

}  // namespace exsa
