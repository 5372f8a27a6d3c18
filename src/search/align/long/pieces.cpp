#include "search/align/long/pieces.h"

#include <algorithm>
#include <optional>
#include <span>

namespace exsa {
namespace {

/// Consecutive steps of a path, with their place and the sum of their merits.
struct StepRange {
  std::span<const CigarStep> steps;
  GridBox box;
  std::int64_t merit = 0;
};

/// Kadane's algorithm: the range with the greatest merit, or for a `sign` of -1 the least.
StepRange extreme_range(std::span<const CigarStep> steps, GridPoint point, const PathScores& scores,
                        int sign) {
  StepRange extreme{.box = {point, point}};
  GridPoint begin = point;
  std::size_t first = 0;
  std::int64_t sum = 0;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    sum += sign * scores.merit(steps[at]);
    point.advance(steps[at]);
    if (sum < 0) {
      sum = 0;
      first = at + 1;
      begin = point;
    } else if (sum > extreme.merit) {
      extreme = {steps.subspan(first, at + 1 - first), {begin, point}, sum};
    }
  }
  return extreme;
}

/// An inversion this short may have no chain of its own. A longer one does not fit a tile.
std::optional<AlignedPiece> align_inverted(const GridBox& box, const LongPreset& preset,
                                           ChainFiller& filler, const TargetAxis& axis) {
  constexpr int kMargin = 32;
  if (box.shorter_side() * preset.scores.match < preset.least_merit / 2 ||
      box.query_size() + box.target_size() > AntidiagonalBand::kMostLetters) {
    return std::nullopt;
  }
  const Span mirror = axis.mirror(
      {static_cast<std::uint64_t>(box.begin.target), static_cast<std::uint64_t>(box.end.target)});
  const GridBox turned{{box.begin.query, static_cast<std::int64_t>(mirror.begin)},
                       {box.end.query, static_cast<std::int64_t>(mirror.end)}};
  EditPath path;
  filler.bridge(turned, kMargin, path);
  AlignedPiece piece = best_piece_of(path.steps(), turned.begin, preset.scores);
  // Its place is known, so it needs less merit than others. A hairpin would cover only a part.
  if (piece.merit < preset.least_merit / 2 || 2 * piece.box.query_size() < box.query_size()) {
    return std::nullopt;
  }
  return piece;
}

}  // namespace

AlignedPiece best_piece_of(std::span<const CigarStep> steps, GridPoint begin,
                           const PathScores& scores) {
  const StepRange best = extreme_range(steps, begin, scores, 1);
  AlignedPiece piece{.box = best.box, .merit = best.merit};
  piece.path.add_all(best.steps);
  return piece;
}

std::vector<AlignedPiece> split_path(const PlacedPath& filled, const LongPreset& preset,
                                     ChainFiller& filler, const TargetAxis& axis) {
  const PathScores& scores = preset.scores;
  std::vector<AlignedPiece> pieces;
  std::vector<StepRange> cuts;
  // The deepest dip of each range is judged, and then the ranges on its two sides.
  for (std::vector<StepRange> ranges{{filled.path.steps(), filled.box}}; !ranges.empty();) {
    const StepRange range = ranges.back();
    ranges.pop_back();
    const StepRange dip = extreme_range(range.steps, range.box.begin, scores, -1);
    if (dip.merit < scores.z_drop / 5) continue;
    std::optional<AlignedPiece> inversion = align_inverted(dip.box, preset, filler, axis);
    if (inversion || dip.merit > scores.z_drop) cuts.push_back(dip);
    if (inversion) pieces.push_back(std::move(*inversion));
    ranges.push_back({{range.steps.begin(), dip.steps.begin()}, {range.box.begin, dip.box.begin}});
    ranges.push_back({{dip.steps.end(), range.steps.end()}, {dip.box.end, range.box.end}});
  }
  std::ranges::sort(cuts, {}, [](const StepRange& cut) { return cut.steps.data(); });
  cuts.push_back({filled.path.steps().last(0)});

  auto first = filled.path.steps().begin();
  GridPoint begin = filled.box.begin;
  bool has_flank = false;
  for (const StepRange& cut : cuts) {
    AlignedPiece piece = best_piece_of({first, cut.steps.begin()}, begin, scores);
    if (piece.merit >= std::max<std::int64_t>(1, preset.least_merit)) {
      pieces.push_back(std::move(piece));
      has_flank = true;
    }
    first = cut.steps.end();
    begin = cut.box.end;
  }
  if (!has_flank) pieces.clear();
  return pieces;
}

void left_align_gaps(AlignedPiece& piece, std::string_view query, TargetText& target) {
  // Offsets count from the end of the piece that comes first in the record.
  const bool is_reverse = target.is_reverse(piece.box.begin.target);
  const auto query_at = [&](std::int64_t offset) {
    return query[is_reverse ? piece.box.end.query - 1 - offset : piece.box.begin.query + offset];
  };
  const auto target_at = [&](std::int64_t offset) {
    return target.at(is_reverse ? piece.box.end.target - 1 - offset
                                : piece.box.begin.target + offset);
  };
  if (is_reverse) piece.path.reverse();
  const std::span steps = piece.path.steps();
  EditPath moved;
  GridPoint point;
  std::int64_t matches = 0;  // Those just before the current step, which are not yet added.
  for (const CigarStep& step : steps) {
    const GridPoint before = point;
    point.advance(step);
    if (step.operation == CigarOperation::equal) {
      matches += step.length;
      continue;
    }
    // A gap may come to touch a mismatch, but not another gap or the start.
    const bool follows_mismatch =
        !moved.steps().empty() && moved.steps().back().operation == CigarOperation::different;
    const std::int64_t most = is_gap(step.operation) ? matches - !follows_mismatch : 0;
    const auto last_of_gap = [&](std::int64_t shift) {
      return step.operation == CigarOperation::insertion ? query_at(point.query - 1 - shift)
                                                         : target_at(point.target - 1 - shift);
    };
    std::int64_t shift = 0;
    while (shift < most && query_at(before.query - 1 - shift) == last_of_gap(shift)) ++shift;
    moved.add(CigarOperation::equal, matches - shift);
    moved.add(step.operation, step.length);
    matches = shift;
  }
  moved.add(CigarOperation::equal, matches);
  piece.path = std::move(moved);
  if (is_reverse) piece.path.reverse();
}

}  // namespace exsa
