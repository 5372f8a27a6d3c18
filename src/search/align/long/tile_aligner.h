#pragma once

#include <string_view>

#include "search/align/long/band_kernel.h"

namespace exsa {

/// Dynamic programming on two short strings, in a band.
///
/// Memory: 1 MiB.
class TileAligner {
 public:
  explicit TileAligner(const PathScores& scores) : scores_(scores) {}

  /// Adds the best alignment from end to end that strays at most `margin` diagonals from those of
  /// the corners. Returns false, and adds nothing, if the strings are too long for that.
  bool align(std::string_view query, std::string_view target, int margin, EditPath& path);

  /// Adds the best alignment of two prefixes, and returns their lengths. The strings may have
  /// AntidiagonalBand::kMostLetters together.
  GridPoint extend(std::string_view query, std::string_view target, EditPath& path);

 private:
  void trace_back(std::string_view query, std::string_view target, EditPath& path);
  CigarStep step_into(int row, int column) const;

  PathScores scores_;
  AntidiagonalBand band_;
  EditPath backwards_;
};

}  // namespace exsa
