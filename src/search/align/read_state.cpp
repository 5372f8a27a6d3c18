#include "search/align/read_state.h"

#include <algorithm>
#include <tuple>

namespace exsa {
namespace {

auto place_in_order(const Placement& placement) {
  return std::tuple(placement.reverse, placement.lowest_diagonal, placement.read_begin,
                    placement.read_end, placement.drift, placement.merit);
}

}  // namespace

void ReadState::tidy() {
  if (placements.size() < 2) return;
  std::ranges::sort(placements, {}, place_in_order);
  for (auto one = placements.begin(); one != placements.end(); ++one) {
    for (auto other = one + 1; one->score > 0 && other != placements.end(); ++other) {
      if (other->reverse != one->reverse || other->lowest_diagonal > one->highest_diagonal()) break;
      if (other->score == 0 || !are_rivals(*one, *other, length)) continue;
      const bool is_first_better = one->merit >= other->merit;
      Placement& kept = is_first_better ? *one : *other;
      Placement& lost = is_first_better ? *other : *one;
      kept.support = std::max(kept.support, lost.support);
      kept.is_settled |= lost.is_settled;
      kept.has_searched |= lost.has_searched;
      lost.score = 0;
    }
  }
  std::erase_if(placements, [](const Placement& placement) { return placement.score == 0; });
  if (placements.size() <= kMostPlacements) return;

  // The parts of a split read must not be crowded out by the copies of one of them.
  const Placement leader = *best();
  const auto standing = [&](const Placement& placement) {
    const bool is_rival = are_rivals(placement, leader, length);
    return std::tuple(placement.merit + (is_rival ? 0 : leader.merit / 2),
                      lot_of(placement.five_prime_end(length)), place_in_order(placement));
  };
  std::ranges::nth_element(placements, placements.begin() + kMostPlacements, std::greater{},
                           standing);
  placements.resize(kMostPlacements);
  std::ranges::sort(placements, {}, place_in_order);
}

const Placement* ReadState::best() const {
  const Placement* leader = nullptr;
  for (const Placement& placement : placements) {
    if (leader == nullptr || prefers(placement, *leader)) leader = &placement;
  }
  return leader;
}

}  // namespace exsa
