#pragma once

#include <algorithm>
#include <cstdint>

#include "analysis/scan/rank_reader.h"
#include "index/manifest.h"
#include "text/packed_text.h"

namespace exsa {

/// The lowest and the highest position at which a string occurs. The two strands are mirror images,
/// so the highest occurrence of a string mirrors the lowest of its reverse complement. That tells,
/// without a look at the text, which of the two comes first, and whether they are the same string.
struct Extremes {
  Position lowest = kAllOnes;
  Position highest = 0;

  void include(const Extremes& other) {
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }

  /// The start of the first occurrence of the string's reverse complement, if that is indexed.
  Position lowest_mirrored(const IndexShape& shape, std::uint64_t length) const {
    return shape.both_strands ? shape.mirror_of(highest, length) : Position{kAllOnes};
  }
  bool is_palindrome(const IndexShape& shape, std::uint64_t length) const {
    return lowest == lowest_mirrored(shape, length);
  }
};

/// Inlined into a long function, this loop would run out of registers.
[[gnu::noinline]] inline Extremes extremes_of(RankReader& reader, Span ranks) {
  Extremes extremes;
  for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
    const Position position = reader.position(rank);
    extremes.include({position, position});
  }
  return extremes;
}

}  // namespace exsa
