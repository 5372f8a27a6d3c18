#include "search/align/short/read_state.h"

#include <algorithm>
#include <limits>
#include <tuple>

namespace exsa {
namespace {

constexpr auto kPlaceInOrder = [](const Placement& placement) {
  return std::tuple(placement.reverse, placement.lowest_diagonal, placement.read_begin,
                    placement.read_end, placement.diagonal_span, placement.net_score);
};

}  // namespace

void ReadState::tidy() {
  if (placements.size() < 2) return;
  std::ranges::sort(placements, {}, kPlaceInOrder);
  for (auto one = placements.begin(); one != placements.end(); ++one) {
    for (auto other = one + 1; one->score > 0 && other != placements.end(); ++other) {
      if (other->reverse != one->reverse || other->lowest_diagonal > one->highest_diagonal()) break;
      if (other->score == 0 || !are_rivals(*one, *other, length)) continue;
      const bool is_first_better = one->net_score >= other->net_score;
      Placement& kept = is_first_better ? *one : *other;
      Placement& lost = is_first_better ? *other : *one;
      kept.support = std::max(kept.support, lost.support);
      kept.is_settled |= lost.is_settled;
      kept.has_searched |= lost.has_searched;
      kept.has_sought_gaps |= lost.has_sought_gaps && lost.net_score == kept.net_score;
      lost.score = 0;
    }
  }
  std::erase_if(placements, [](const Placement& placement) { return placement.score == 0; });
  if (placements.size() > kMostPlacements) keep_best();
  // A block has many reads, so none keeps much more room than it can use.
  if (placements.capacity() > kMostPlacements) placements.shrink_to_fit();
}

void ReadState::keep_best() {
  // The parts of a split read must not be crowded out by the copies of one of them.
  const Placement leader = *best();
  int best_elsewhere = std::numeric_limits<int>::min();
  for (const Placement& placement : placements) {
    if (!are_rivals(placement, leader, length)) {
      best_elsewhere = std::max(best_elsewhere, placement.net_score);
    }
  }
  const auto standing = [&](const Placement& placement) {
    const bool is_rival = are_rivals(placement, leader, length);
    return std::tuple(placement.net_score - (is_rival ? leader.net_score : best_elsewhere),
                      tie_breaker(placement.five_prime_end(length)), kPlaceInOrder(placement));
  };
  std::ranges::nth_element(placements, placements.begin() + kMostPlacements, std::greater{},
                           standing);
  placements.resize(kMostPlacements);
  std::ranges::sort(placements, {}, kPlaceInOrder);
}

const Placement* ReadState::best() const {
  const Placement* leader = nullptr;
  for (const Placement& placement : placements) {
    if (leader == nullptr || prefers(placement, *leader)) leader = &placement;
  }
  return leader;
}

}  // namespace exsa
