#include "search/align/judge.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace exsa {
namespace {

/// An unaligned end of this many bases may belong elsewhere, or beyond a long gap.
constexpr int kLooseEnd = 20;
/// For each read and round.
constexpr std::size_t kMostRescues = 12;
/// A rescue is tried if it might make a pair that comes within this many matches of the best.
constexpr int kRescueMargin = 7;

double chance_of(double phred) {
  constexpr double kLog2OfTenth = -0.33219280948873623;
  return phred == 0 ? 1 : std::exp2(std::min(phred, 1000.0) * kLog2OfTenth);
}

}  // namespace

double Judge::differences_in(const Placement& placement) const {
  return static_cast<double>(placement.aligned_bases() * scores_.match - placement.score) /
         (scores_.match + scores_.mismatch);
}

/// The rate of differences starts from a guess of one in a hundred bases. A misread base turns into
/// a given one of three others.
void Judge::set_scale(std::span<const ReadState> mates) {
  double differences = 1;
  double bases = 100;
  for (const ReadState& mate : mates) {
    if (const Placement* const best = mate.best()) {
      differences += differences_in(*best);
      bases += best->aligned_bases();
    }
  }
  phred_per_point_ = 10 * std::log10(3 * bases / differences) / (scores_.match + scores_.mismatch);
}

void Judge::find_couples(std::span<const ReadState> mates) {
  couples_.clear();
  const std::vector<Placement>& seconds = mates[1].placements;
  const auto place_of = [](const Placement& placement) {
    return std::pair(placement.reverse, placement.lowest_diagonal);
  };
  for (const Placement& first : mates[0].placements) {
    const MateRegion region = model_.region_beside(first, mates[0].length, 0, mates[1].length);
    const std::pair from(region.reverse, region.diagonals.begin - BandedAligner::kWidestBand);
    for (auto second = std::ranges::lower_bound(seconds, from, {}, place_of);
         second != seconds.end() &&
         place_of(*second) < std::pair(region.reverse, region.diagonals.end);
         ++second) {
      const auto geometry = MateGeometry::of(first, mates[0].length, *second, mates[1].length);
      if (!model_.admits(geometry) || !share_record(first, *second)) {
        continue;
      }
      couples_.push_back(
          {.members = {static_cast<std::uint8_t>(&first - mates[0].placements.data()),
                       static_cast<std::uint8_t>(second - seconds.begin())},
           .surprise = model_.surprise(geometry.distance)});
    }
  }
}

/// The likelihood of each placement, over that of the best.
void Judge::weigh(const ReadState& state, std::vector<double>& weights) const {
  weights.clear();
  const Placement* const best = state.best();
  for (const Placement& placement : state.placements) {
    weights.push_back(chance_of((best->merit - placement.merit) * phred_per_point_));
  }
}

/// The true place is missed only if each seed that led to this one has an error, which by chance
/// fits this place. That is likelier in a repeat, and for a short or poor alignment. The weights
/// are Phred scores, fitted to simulated reads of 36 to 250 bases from a human chromosome.
Judge::Blindness Judge::blindness_of(std::span<const Evidence> mates) const {
  constexpr double kForEachSeed = 15;
  constexpr double kForEachMatch = 0.2;
  constexpr int kMostTellingMatches = 165;
  constexpr double kOutsideRepeats = 25;
  constexpr double kInRepeats = 8;
  constexpr double kIfAllTilesAreFrequent = -30;
  constexpr double kRivalsPerTriedInCrowds = 3;

  double confidence = 0;
  int matches = 0;
  int tiles = 0;
  int frequent_tiles = 0;
  bool is_repetitive = false;
  bool is_crowded = true;
  for (const auto& [state, placement] : mates) {
    confidence += kForEachSeed * placement->support - differences_in(*placement);
    matches += placement->score / scores_.match;
    tiles += state->seeds.tiles;
    frequent_tiles += state->seeds.frequent_tiles;
    is_repetitive |= state->seeds.is_repetitive;
    is_crowded &= state->seeds.is_crowded;
  }
  confidence += kForEachMatch * std::min(matches, kMostTellingMatches) +
                kIfAllTilesAreFrequent * frequent_tiles / std::max(tiles, 1);
  return {.confidence = confidence + (is_repetitive ? kInRepeats : kOutsideRepeats),
          .rivals_per_known = is_crowded ? kRivalsPerTriedInCrowds : 1};
}

int Judge::quality_of(const ReadState& state, const Placement& chosen,
                      std::span<const double> weights, Blindness blindness) const {
  const double own = weights[&chosen - state.placements.data()];
  double rivals = 0;
  for (std::size_t at = 0; at < weights.size(); ++at) {
    const Placement& other = state.placements[at];
    if (&other == &chosen || !are_rivals(chosen, other, state.length)) continue;
    // Users take any quality above zero for a decision, which a near tie is not.
    if (2 * weights[at] > own) return 0;
    rivals += weights[at] * blindness.rivals_per_known;
  }
  const double wrong = rivals / (own + rivals) + chance_of(std::max(blindness.confidence, 3.0));
  if (wrong < 1e-6) return kMostMappingQuality;
  return std::max(1, static_cast<int>(std::lround(-10 * std::log10(wrong))));
}

int Judge::quality_alone(const ReadState& state, const Placement& placement) {
  set_scale({&state, 1});
  weigh(state, weights_[0]);
  const Evidence evidence{&state, &placement};
  return quality_of(state, placement, weights_[0], blindness_of({&evidence, 1}));
}

/// Each placement's weight becomes the sum over all that its mate can be with it, properly or not.
/// The likeliest couple is chosen, unless the two best placements are likelier as no proper pair.
void Judge::weigh_couples(std::span<const ReadState> mates, Verdict& verdict) {
  find_couples(mates);
  if (couples_.empty()) return;
  const double unpaired = chance_of(scores_.unpaired * phred_per_point_);
  for (const unsigned mate : {0U, 1U}) {
    const double of_mate =
        std::accumulate(weights_[1 - mate].begin(), weights_[1 - mate].end(), 0.0);
    joint_weights_[mate] = weights_[mate];
    for (double& weight : joint_weights_[mate]) weight *= of_mate * unpaired;
  }
  std::pair<double, std::uint64_t> best{unpaired, 0};
  for (const Couple& couple : couples_) {
    const auto [first, second] = couple.members;
    const double as_pair = weights_[0][first] * weights_[1][second];
    const double weight = as_pair * chance_of(couple.surprise);
    joint_weights_[0][first] += weight;
    joint_weights_[1][second] += weight;
    const std::array members{&mates[0].placements[first], &mates[1].placements[second]};
    // An unusual distance is never worse than none.
    const std::pair standing(std::max(weight, as_pair * unpaired),
                             mates[0].lot_of(members[0]->text.begin + members[1]->text.begin));
    if (standing < best) continue;
    best = standing;
    verdict.is_proper = true;
    for (const unsigned mate : {0U, 1U}) verdict.mates[mate].placement = members[mate];
  }
  std::swap(weights_, joint_weights_);
}

Verdict Judge::decide(std::span<const ReadState> mates) {
  Verdict verdict;
  set_scale(mates);
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    verdict.mates[mate].placement = mates[mate].best();
    weigh(mates[mate], weights_[mate]);
  }

  if (mates.size() == 2) weigh_couples(mates, verdict);

  std::array<Evidence, 2> evidence{};
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    const Placement*& placement = verdict.mates[mate].placement;
    if (placement != nullptr && !verdict.is_proper && placement->score < scores_.least) {
      placement = nullptr;
    }
    evidence[mate] = {&mates[mate], placement};
  }
  verdict.is_in_doubt = mates.size() == 2 && !verdict.is_proper;
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    auto& [placement, quality] = verdict.mates[mate];
    if (placement == nullptr) {
      verdict.is_in_doubt = true;
      continue;
    }
    const Blindness blindness =
        blindness_of(verdict.is_proper ? evidence : std::span(evidence).subspan(mate, 1));
    quality = quality_of(mates[mate], *placement, weights_[mate], blindness);
    verdict.is_in_doubt |=
        blindness.confidence < kMostMappingQuality ||
        std::max<int>(placement->read_begin, mates[mate].length - placement->read_end) >= kLooseEnd;
  }
  return verdict;
}

std::optional<MateGeometry> Judge::clear_geometry(std::span<const ReadState> mates) {
  const std::array bests{mates[0].best(), mates[1].best()};
  std::optional<MateGeometry> agreed;
  for (const Placement& first : mates[0].placements) {
    if (first.merit < bests[0]->merit) continue;
    for (const Placement& second : mates[1].placements) {
      const auto geometry = MateGeometry::of(first, mates[0].length, second, mates[1].length);
      if (second.merit < bests[1]->merit || std::abs(geometry.distance) > kLongestInsert ||
          !share_record(first, second)) {
        continue;
      }
      if (agreed && geometry != *agreed) return std::nullopt;
      agreed = geometry;
    }
  }
  return agreed;
}

bool Judge::share_record(const Placement& one, const Placement& other) {
  return records_.at(one.text.begin).positions.contains(other.text.begin);
}

void Judge::plan_rescues(std::span<ReadState> mates, std::uint32_t first_read,
                         std::vector<Rescue>& rescues) {
  find_couples(mates);
  std::array<std::uint64_t, 2> partnered{};
  static_assert(ReadState::kMostPlacements <= 64);
  int best_total = 0;
  for (const Couple& couple : couples_) {
    int total = 0;
    for (const unsigned mate : {0U, 1U}) {
      const Placement& partner = mates[1 - mate].placements[couple.members[1 - mate]];
      total += partner.merit;
      // A partner that is only a scrap, or that hangs by one seed, may hide a better one.
      if (partner.is_settled && partner.support >= 2 &&
          4 * partner.aligned_bases() >= 3 * mates[1 - mate].length) {
        partnered[mate] |= std::uint64_t{1} << couple.members[mate];
      }
    }
    best_total = std::max(best_total, total);
  }

  for (const unsigned sought : {0U, 1U}) {
    const unsigned mate = 1 - sought;
    ReadState& state = mates[mate];
    const int sought_length = mates[sought].length;
    if (state.placements.empty() || sought_length * scores_.match < least_for_mate(scores_))
      continue;
    const int least_merit =
        std::max(state.best()->merit - scores_.unpaired - kRescueMargin * scores_.match,
                 best_total - (sought_length + kRescueMargin) * scores_.match);
    lonely_.clear();
    for (Placement& placement : state.placements) {
      const bool is_partnered =
          (partnered[mate] >> (&placement - state.placements.data()) & 1) != 0;
      if (!is_partnered && !placement.has_searched && placement.merit >= least_merit) {
        lonely_.push_back(&placement);
      }
    }
    if (lonely_.size() > kMostRescues) {
      std::ranges::nth_element(lonely_, lonely_.begin() + kMostRescues,
                               [&](const Placement* one, const Placement* other) {
                                 return state.prefers(*one, *other);
                               });
      lonely_.resize(kMostRescues);
    }
    for (Placement* const placement : lonely_) {
      placement->has_searched = true;
      const Span record = records_.at(placement->text.begin).positions;
      const Rescue rescue{
          .region = model_.region_beside(*placement, state.length, mate, sought_length),
          .record = {static_cast<std::int64_t>(record.begin),
                     static_cast<std::int64_t>(record.end)},
          .read = first_read + sought};
      if (Extender::range_of(rescue, sought_length).size() > 0) rescues.push_back(rescue);
    }
  }
}

}  // namespace exsa
