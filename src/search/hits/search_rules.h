#pragma once

#include <algorithm>
#include <cstdint>

#include "util/bits.h"
#include "util/span.h"

namespace exsa {

inline constexpr unsigned kMostMismatches = 6;  ///< A SeedNote and one more word hold their cuts.

/// What counts as a hit of a query, and which of its hits are needed.
struct SearchRules {
  unsigned mismatches = 0;  ///< Only DNA can have any.
  bool iupac = false;       ///< Ambiguity codes stand for their bases, instead of for none.
  bool forward_only = false;

  /// Hits are ordered by place alone, and tell only the number of their mismatches. Otherwise the
  /// best come first, and there can be no more than Hit::kMostDescribed mismatches.
  bool by_place = false;
  // These three need `by_place`.
  std::uint64_t exact_start = 0;  ///< The query's first so many letters have no mismatch.
  std::uint64_t exact_end = 0;
  /// A place that matches on both strands is one hit: that with fewer mismatches, or else forward.
  bool each_place_once = false;

  std::uint64_t keep = kAllOnes;  ///< Only this many, the first in the order of hits.
  bool near_best_only = false;    ///< Only those with at most one mismatch more than the best.
  bool count_only = false;        ///< Only their number.

  bool has_exact_ends() const { return mismatches > 0 && (exact_start > 0 || exact_end > 0); }
  /// The letters of a query, or of its reverse complement, that may be mismatches.
  Span changeable(std::uint64_t length, bool reverse) const {
    const std::uint64_t begin = std::min(length, reverse ? exact_end : exact_start);
    return {begin, std::max(begin, subtract_or_zero(length, reverse ? exact_start : exact_end))};
  }
};

}  // namespace exsa
