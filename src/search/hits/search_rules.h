#pragma once

#include <cstdint>

#include "util/bits.h"

namespace exsa {

inline constexpr unsigned kMostMismatches = 3;

/// What counts as a hit of a query, and which of its hits are needed.
struct SearchRules {
  unsigned mismatches = 0;  ///< Only DNA can have any.
  bool iupac = false;       ///< Ambiguity codes stand for their bases, instead of for none.
  bool forward_only = false;
  bool each_place_once = false;  ///< A place that matches on both strands is one forward hit.

  std::uint64_t keep = kAllOnes;  ///< Only this many, the first in the order of hits.
  bool near_best_only = false;    ///< Only those with at most one mismatch more than the best.
  bool count_only = false;        ///< Only their number.
};

}  // namespace exsa
