#include "search/align/short/gap_search.h"

#include <algorithm>
#include <array>

#include "search/align/shared/banded.h"

namespace exsa {
namespace {

/// For each round and for so many bases of a read, as a longer one has more pieces.
constexpr std::size_t kMostSearches = 6;
constexpr int kBasesPerSearches = 250;
/// A rival that trails by more than this many matches stays behind, as a rule, even with a gap.
constexpr int kCloseRivalLead = 25;
/// Beyond this, callers of structural variants expect a split read.
constexpr int kLongestGap = 130;
/// Four deletions of 60 bases.
constexpr int kFurthestDiagonal = 240;
/// What is left of the widest band beside its margins.
constexpr int kMostDiagonals = BandedAligner::kWidestBand - 2 * BandedAligner::kWidthStep;

/// Cuts off `part` the side on which a better placement of other bases lies.
void leave_out(const Placement& better, const Placement& placement, int length, ReadRange& part) {
  ReadRange taken = better.bases();
  if (better.reverse != placement.reverse) taken = taken.turned(length);
  if (taken.begin < placement.read_begin) {
    part.begin = std::max(part.begin, std::min<int>(taken.end, placement.read_begin));
  } else {
    part.end = std::min(part.end, std::max<int>(taken.begin, placement.read_end));
  }
}

/// What a placement might score if gaps joined it to the best collinear one on each side. Deletions
/// that add up to more than a candidate's diagonals leave a long read in such pieces.
int chained_score(const Placement& placement, const ReadState& state, const AlignScores& scores) {
  if (state.length < kBasesPerSearches) return placement.net_score;
  std::array<int, 2> gains{};
  for (const Placement& other : state.placements) {
    const std::int64_t gap = std::abs(other.lowest_diagonal - placement.lowest_diagonal);
    if (other.reverse != placement.reverse || gap > kFurthestDiagonal ||
        are_rivals(other, placement, state.length)) {
      continue;
    }
    int& gain = gains.at(other.read_begin > placement.read_begin);
    gain = std::max(gain, other.score);
  }
  return placement.net_score + gains[0] + gains[1] -
         (gains[0] + gains[1] > 0 ? scores.gap_open : 0);
}

}  // namespace

void plan_gap_searches(ReadState& state, std::uint32_t read, const AlignScores& scores,
                       std::vector<GapSearch>& searches) {
  const int least_loss = gap_cost(scores, kLeastBandMargin + 1);
  const Placement* const best = state.best();
  if (best == nullptr || state.length * scores.match - best->net_score <= least_loss) return;

  std::array<Placement*, ReadState::kMostPlacements> room{};
  const std::span ranked = std::span(room).first(state.placements.size());
  std::ranges::transform(state.placements, ranked.begin(), [](auto& each) { return &each; });
  std::ranges::sort(ranked, [&](auto one, auto other) { return state.prefers(*one, *other); });

  std::array<const Placement*, ReadState::kMostPlacements> leaders{};
  std::size_t leader_count = 0;
  std::size_t rival_count = 0;
  const std::size_t most_searches = kMostSearches * std::max(1, state.length / kBasesPerSearches);
  for (Placement* const placement : ranked) {
    ReadRange part{0, state.length};
    const Placement* rival = nullptr;
    for (const Placement* const leader : std::span(leaders).first(leader_count)) {
      if (!are_rivals(*leader, *placement, state.length)) {
        leave_out(*leader, *placement, state.length, part);
      } else if (rival == nullptr) {
        rival = leader;
      }
    }
    if (rival == nullptr) {
      leaders.at(leader_count++) = placement;
    } else if (chained_score(*placement, state, scores) + kCloseRivalLead * scores.match <
                   rival->net_score ||
               2 * ++rival_count > most_searches) {
      continue;
    }
    if (leader_count + rival_count > most_searches && rival != nullptr) continue;
    if (leader_count > kMostSearches) return;

    const int loss = part.size() * scores.match - placement->net_score;
    if (placement->has_sought_gaps || loss <= (placement->is_settled ? least_loss : 0)) continue;
    placement->has_sought_gaps = true;
    const int reach =
        std::clamp((loss - scores.gap_open) / scores.gap_extend, 0, kFurthestDiagonal);
    searches.push_back({.placement = *placement,
                        .diagonals = {placement->lowest_diagonal - reach,
                                      placement->highest_diagonal() + 1 + reach},
                        .part = part,
                        .loss = loss,
                        .read = read});
  }
}

SignedSpan widen_to_runs(SignedSpan diagonals, int loss, std::span<DiagonalRun> runs,
                         const AlignScores& scores) {
  const auto cost_from = [&](SignedSpan from, const DiagonalRun& run) {
    return gap_cost(scores, static_cast<int>(distance_to(from, run.diagonal)));
  };
  // The best come first, or weak runs in low complexity could use up the width.
  std::ranges::sort(runs, {},
                    [](const DiagonalRun& run) { return std::pair(-run.score, run.diagonal); });
  const SignedSpan own = diagonals;
  for (auto run = runs.begin(); run != runs.end();) {
    const std::int64_t gap = distance_to(diagonals, run->diagonal);
    if (gap == 0 || gap > kLongestGap || diagonals.size() + gap > kMostDiagonals ||
        cost_from(diagonals, *run) >= run->score + scores.clip || cost_from(own, *run) >= loss) {
      ++run;
      continue;
    }
    diagonals = {std::min(diagonals.begin, run->diagonal),
                 std::max(diagonals.end, run->diagonal + 1)};
    // A better run that was too far may now be within reach, as after a second deletion.
    run = runs.begin();
  }
  return diagonals;
}

}  // namespace exsa
