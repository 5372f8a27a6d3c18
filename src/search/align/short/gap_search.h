#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "search/align/short/read_state.h"

namespace exsa {

/// A search beside a placement for the far sides of gaps that no seed has shown. Such a side may be
/// too short for a seed, or lie in a tandem repeat, where a wrong diagonal fits almost as well.
struct GapSearch {
  Placement placement;
  SignedSpan diagonals;  ///< Those to scan.
  ReadRange part;        ///< The placement's bases, and those around that no better one explains.
  std::int32_t loss;     ///< What the placement lacks of a perfect match of `part`.
  std::uint32_t read;
};

/// Appends searches for the best placement of each part of a read and for its closest rivals, if
/// they have lost more than a long gap costs, and marks them.
void plan_gap_searches(ReadState& state, std::uint32_t read, const AlignScores& scores,
                       std::vector<GapSearch>& searches);

/// The score of the best gapless alignment on a diagonal.
struct DiagonalRun {
  std::int64_t diagonal;
  int score;
};

/// The length of the gap that leads from the nearest of some diagonals to another.
inline std::int64_t distance_to(SignedSpan diagonals, std::int64_t diagonal) {
  return std::max<std::int64_t>({0, diagonals.begin - diagonal, diagonal + 1 - diagonals.end});
}

/// Widens the diagonals of an alignment that has lost `loss` points, to take in each run that could
/// pay for the gap that leads to it. It reorders the runs.
SignedSpan widen_to_runs(SignedSpan diagonals, int loss, std::span<DiagonalRun> runs,
                         const AlignScores& scores);

}  // namespace exsa
