#include "search/align/short/z_drop.h"

#include <algorithm>

namespace exsa {
namespace {

/// A place between two steps of a path, with what the current piece has met up to there.
struct PathPoint {
  int row;
  std::int64_t diagonal;
  int score;
  std::int64_t lowest_diagonal;
  std::int64_t highest_diagonal;
};

}  // namespace

int tolerated_drop(const Placement& alignment, const ReadState& read, const AlignScores& scores) {
  // Four mismatches in a row, which a true alignment seldom has, and the clips that a cut makes.
  const int across_inversion = 20 * scores.match + 2 * scores.clip;
  if (alignment.aligned_bases() * scores.match - alignment.score <= across_inversion) {
    return across_inversion;
  }
  const auto is_inverted_within = [&](const Placement& part) {
    return part.reverse != alignment.reverse && part.score >= scores.least &&
           part.text.begin > alignment.text.begin && part.text.end < alignment.text.end;
  };
  return std::ranges::any_of(read.placements, is_inverted_within) ? across_inversion
                                                                  : z_drop(scores);
}

void split_at_drops(const BandedAligner::Result& result, const AlignScores& scores, int most_drop,
                    const std::function<void(const Placement&)>& visit) {
  const Placement& whole = result.placement;
  const std::int64_t first_diagonal = whole.text.begin - whole.read_begin;
  PathPoint here{whole.read_begin, first_diagonal, 0, first_diagonal, first_diagonal};
  PathPoint start = here;
  PathPoint peak = here;
  bool is_cut = false;
  const auto visit_up_to = [&](const PathPoint& end) {
    Placement piece = whole;
    piece.text = {start.diagonal + start.row, end.diagonal + end.row};
    piece.lowest_diagonal = end.lowest_diagonal;
    piece.diagonal_span = static_cast<std::uint16_t>(end.highest_diagonal - end.lowest_diagonal);
    piece.score = end.score - start.score;
    piece.read_begin = static_cast<std::int16_t>(start.row);
    piece.read_end = static_cast<std::int16_t>(end.row);
    visit(piece);
  };
  const auto earn = [&](int points) {
    here.score += points;
    here.lowest_diagonal = std::min(here.lowest_diagonal, here.diagonal);
    here.highest_diagonal = std::max(here.highest_diagonal, here.diagonal);
    if (here.score > peak.score) peak = here;
    const std::int64_t excused = std::abs(here.diagonal - peak.diagonal) * scores.gap_extend;
    const bool has_dropped = peak.score - here.score - excused > most_drop;
    if (has_dropped) visit_up_to(peak);
    is_cut |= has_dropped;
    // After a cut, the next piece starts at the lowest point.
    if (!has_dropped && (!is_cut || here.score > start.score)) return;
    here.lowest_diagonal = here.highest_diagonal = here.diagonal;
    start = peak = here;
  };

  const char* read = result.read.data();
  const char* text = result.text.data();
  for (const CigarStep& step : result.path) {
    const auto length = static_cast<int>(step.length);
    if (step.operation == CigarOperation::aligned) {
      for (int left = length; left > 0; --left) {
        ++here.row;
        earn(score_of_letters(*read++, *text++, scores));
      }
      continue;
    }
    const bool is_insertion = step.operation == CigarOperation::insertion;
    (is_insertion ? read : text) += length;
    here.row += is_insertion ? length : 0;
    here.diagonal += is_insertion ? -length : length;
    earn(-gap_cost(scores, length));
  }
  visit_up_to(here);
}

}  // namespace exsa
