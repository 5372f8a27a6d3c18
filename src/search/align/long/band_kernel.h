#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "search/align/long/edit_path.h"

namespace exsa {

/// The best scores from the grid's corner to each cell in a band of diagonals. They are kept by
/// antidiagonal, whose cells do not depend on each other and so share vector instructions.
struct AntidiagonalBand {
  static constexpr int kLaneStep = 16;  ///< The 16-bit lanes of AVX2.
  static constexpr std::int16_t kUnreached = INT16_MIN;
  /// For both strings together. Within the limits of LongScores, 16 bits then hold every score.
  static constexpr std::int64_t kMostLetters = 2048;
  static constexpr std::int64_t kMostCells = 512 * kKiB;

  /// The query offset of the first cell of an antidiagonal.
  int first_row(int antidiagonal) const { return (antidiagonal - highest + 1) >> 1; }
  /// Two antidiagonals go before the first, and an unreached cell before each.
  std::size_t start_of(int antidiagonal) const { return (antidiagonal + 2) * (lanes + 1) + 1; }
  int score(int row, int column) const {
    const int lane = row - first_row(row + column);
    return lane < 0 || lane >= lanes ? kUnreached : cells[start_of(row + column) + lane];
  }

  int highest = 0;  ///< The band holds this diagonal, and the 2 * `lanes` - 1 below it.
  int lanes = 0;    ///< A multiple of kLaneStep.
  int best = 0;     ///< Of all cells.
  std::vector<std::int16_t> cells;
  std::vector<std::int16_t> storage;
};

/// Fills the band, which must hold diagonal zero, by Gotoh's recurrences with two kinds of gap. The
/// processor's best instructions are chosen at run time.
void fill_antidiagonals(std::string_view query, std::string_view target, const PathScores& scores,
                        AntidiagonalBand& band);

}  // namespace exsa
