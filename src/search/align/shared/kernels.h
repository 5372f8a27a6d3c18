#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "exsa/align.h"

// The aligner's vector code. The processor's best instructions are chosen at run time.

namespace exsa {

/// A read, and the text under a band of diagonals: cell (row, diagonal) compares the read's letter
/// `row` with the text's letter `row + diagonal`. kSeparator may stand only at the text's two ends.
/// It neither earns nor costs, so that a read can hang over the end of a record for free.
struct Band {
  std::string_view read;
  std::string_view text;

  int width() const { return static_cast<int>(text.size() + 1 - read.size()); }
};

/// The matrices of a few bands of one width, which lie side by side in the elements of vectors.
///
/// A cell holds the best score of an alignment that ends there, or zero if that is more. One that
/// starts with the read is credited with the penalty for clipping that it saves.
struct BandMatrices {
  static constexpr std::size_t kMostBands = 16;  ///< The 16-bit lanes of AVX2.
  /// Fewer bands are filled at once if their cells would take more than this.
  static constexpr std::size_t kFullBytes = std::size_t{768} << 10;

  struct End {
    int row;    ///< The first in which the best alignment of all ends with a pair of letters,
    int total;  ///< and that score, with another credit in the read's last row.
  };

  /// Row -1 is there too.
  int cell(std::size_t band, int row, int diagonal) const {
    return cells[((row + 1) * width + diagonal) * stride + band];
  }

  std::size_t width = 0;
  std::size_t stride = 0;
  std::uint16_t* cells = nullptr;
  std::vector<End> ends;  ///< One for each band that was filled.
  std::vector<std::uint16_t> storage;
};

/// Fills the matrices of the first few `bands`, by Gotoh's recurrences for affine gaps. The bands
/// must have one width, and descend by length.
void fill_bands(std::span<const Band> bands, const AlignScores& scores, BandMatrices& matrices);

/// `score_diagonals` reads this many letters past the last diagonal's, and writes as many scores.
inline constexpr std::size_t kDiagonalSlack = 128;

/// For each of the first `count` diagonals, the best score of a run without gaps, up to about 250.
/// A match earns 1 and a mismatch costs 3.
void score_diagonals(std::string_view read, const char* text, std::size_t count,
                     std::uint8_t* scores);

}  // namespace exsa
