#include "search/align/long/tile_aligner.h"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace exsa {

bool TileAligner::align(std::string_view query, std::string_view target, int margin,
                        EditPath& path) {
  const std::int64_t letters = std::ssize(query) + std::ssize(target);
  if (letters > AntidiagonalBand::kMostLetters) return false;
  const auto shift = static_cast<int>(std::ssize(target) - std::ssize(query));
  constexpr int kStep = AntidiagonalBand::kLaneStep;
  band_.lanes = (std::abs(shift) / 2 + margin + kStep) / kStep * kStep;
  if (letters * band_.lanes > AntidiagonalBand::kMostCells) return false;
  band_.highest = (shift >> 1) + band_.lanes;
  fill_antidiagonals(query, target, scores_, band_);
  trace_back(query, target, path);
  return true;
}

GridPoint TileAligner::extend(std::string_view query, std::string_view target, EditPath& path) {
  constexpr int kLanes = 64;  // And so the longest gap.
  band_.lanes = band_.highest = kLanes;
  fill_antidiagonals(query, target, scores_, band_);
  const std::int16_t* const cells = band_.cells.data();
  for (int antidiagonal = 0;; ++antidiagonal) {
    const std::span scores(cells + band_.start_of(antidiagonal), kLanes);
    const auto is_best = [this](std::int16_t score) { return score == band_.best; };
    if (std::ranges::count_if(scores, is_best) == 0) continue;
    const std::int64_t row =
        band_.first_row(antidiagonal) + (std::ranges::find_if(scores, is_best) - scores.begin());
    trace_back(query.substr(0, row), target.substr(0, antidiagonal - row), path);
    return {row, antidiagonal - row};
  }
}

void TileAligner::trace_back(std::string_view query, std::string_view target, EditPath& path) {
  backwards_.clear();
  auto row = static_cast<int>(query.size());
  auto column = static_cast<int>(target.size());
  while (row > 0 && column > 0) {
    // A gap can always move to before a pair of equal letters, so that needs no look at the scores.
    const int most = std::min(row, column);
    std::uint32_t equal = 0;
    while (equal < std::uint32_t(most) && query[row - equal - 1] == target[column - equal - 1]) {
      ++equal;
    }
    const CigarStep step =
        equal > 0 ? CigarStep{CigarOperation::equal, equal} : step_into(row, column);
    backwards_.add(step.operation, step.length);
    if (step.operation != CigarOperation::deletion) row -= static_cast<int>(step.length);
    if (step.operation != CigarOperation::insertion) column -= static_cast<int>(step.length);
  }
  backwards_.add(CigarOperation::insertion, row);
  backwards_.add(CigarOperation::deletion, column);
  backwards_.reverse();
  path.add_all(backwards_.steps());
}

/// The last step of a best path to a cell whose letters differ.
CigarStep TileAligner::step_into(int row, int column) const {
  const int score = band_.score(row, column);
  if (band_.score(row - 1, column - 1) - scores_.mismatch == score) {
    return {CigarOperation::different, 1};
  }
  for (int length = 1; length <= std::max(row, column); ++length) {
    const std::int64_t before = score + scores_.gap_cost(length);
    if (length <= row && band_.score(row - length, column) == before) {
      return {CigarOperation::insertion, static_cast<std::uint32_t>(length)};
    }
    if (length <= column && band_.score(row, column - length) == before) {
      return {CigarOperation::deletion, static_cast<std::uint32_t>(length)};
    }
  }
  throw std::logic_error("no step leads to a cell of an alignment");
}

}  // namespace exsa
