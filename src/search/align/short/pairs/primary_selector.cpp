#include "search/align/short/pairs/primary_selector.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "search/align/short/pairs/insert_history.h"

namespace exsa {
namespace {

/// An unaligned end of this many bases may belong elsewhere, or beyond a long gap.
constexpr int kLooseEnd = 20;
/// For each read and round.
constexpr std::size_t kMostRescues = 12;
/// A rescue is tried if it might make a pair that comes within this many matches of the best.
constexpr int kRescueMargin = 7;

bool has_loose_end(const ReadState& state, const Placement& placement) {
  return std::max<int>(placement.read_begin, state.length - placement.read_end) >= kLooseEnd;
}

double chance_of(double phred) {
  constexpr double kLog2OfTenth = -0.33219280948873623;
  return phred == 0 ? 1 : std::exp2(std::clamp(phred, -1000.0, 1000.0) * kLog2OfTenth);
}

/// The share of two mates' aligned bases that is left if those that they have in common count once.
double distinct_share(const Placement& one, const Placement& other) {
  const std::int64_t shared =
      std::min(one.text.end, other.text.end) - std::max(one.text.begin, other.text.begin);
  if (shared <= 0) return 1;
  return 1 - static_cast<double>(shared) / static_cast<double>(one.text.size() + other.text.size());
}

/// The share of the bits of `whole` that `part` has too.
double share_of(std::uint64_t part, std::uint64_t whole) {
  part &= whole;
  return part == 0 ? 0 : static_cast<double>(std::popcount(part)) / std::popcount(whole);
}

}  // namespace

double PrimarySelector::differences_in(const Placement& placement) const {
  return static_cast<double>(placement.aligned_bases() * scores_.match - placement.score) /
         (scores_.match + scores_.mismatch);
}

/// A gap of n bases is one event, as a tandem repeat gains or loses a whole unit. So it is
/// taken to be as likely as one of two bases, though its score falls with n.
int PrimarySelector::excess_gap_cost(const Placement& placement) const {
  const auto inserted = static_cast<int>(placement.aligned_bases() - placement.text.size());
  return (placement.diagonal_span - std::min<int>(placement.diagonal_span, 2)) *
             scores_.gap_extend +
         std::max(0, inserted - 1) * scores_.match;
}

/// The rate of differences starts from a guess of one in a hundred bases. A misread base turns into
/// a given one of three others.
void PrimarySelector::set_scale(std::span<const Evidence> mates) {
  double differences = 1;
  double bases = 100;
  for (const Evidence& mate : mates) {
    if (mate.placement == nullptr) continue;
    differences += differences_in(*mate.placement);
    bases += mate.placement->aligned_bases();
  }
  phred_per_point_ = 10 * std::log10(3 * bases / differences) / (scores_.match + scores_.mismatch);
}

void PrimarySelector::find_proper_pairs(std::span<const ReadState> mates) {
  proper_pairs_.clear();
  const std::vector<Placement>& seconds = mates[1].placements;
  const auto place_of = [](const Placement& placement) {
    return std::pair(placement.reverse, placement.lowest_diagonal);
  };
  for (const Library& library : model_.libraries()) {
    for (const Placement& first : mates[0].placements) {
      const MateRegion region = library.region_beside(first, mates[0].length, 0, mates[1].length);
      const std::pair from(region.reverse, region.diagonals.begin - BandedAligner::kWidestBand);
      for (auto second = std::ranges::lower_bound(seconds, from, {}, place_of);
           second != seconds.end() &&
           place_of(*second) < std::pair(region.reverse, region.diagonals.end);
           ++second) {
        const auto geometry = MateGeometry::of(first, mates[0].length, *second, mates[1].length);
        // Mates that overlap share their chance matches too, so one must be good enough alone.
        if (std::max(first.score, second->score) < scores_.least || !library.admits(geometry) ||
            !share_record(first, *second)) {
          continue;
        }
        proper_pairs_.push_back(
            {.members = {static_cast<std::uint8_t>(&first - mates[0].placements.data()),
                         static_cast<std::uint8_t>(second - seconds.begin())},
             .size_penalty = model_.size_penalty(library, geometry.size())});
      }
    }
  }
}

/// The likelihood of each placement, over that of the best.
void PrimarySelector::weigh(const ReadState& state, std::vector<double>& weights) const {
  weights.clear();
  const Placement* const best = state.best();
  for (const Placement& placement : state.placements) {
    weights.push_back(chance_of((best->net_score - placement.net_score) * phred_per_point_));
  }
}

/// The true place is missed only if each seed that led to this one has an error, which by chance
/// fits this place. That is likelier in a repeat, and for a short or poor alignment. The weights
/// are Phred scores, fitted to simulated reads of 36 to 250 bases from a human chromosome.
PrimarySelector::SearchConfidence PrimarySelector::search_confidence(
    std::span<const Evidence> mates) const {
  constexpr double kForEachSeed = 15;
  constexpr double kForEachMatch = 0.2;
  constexpr int kMostTellingMatches = 165;
  constexpr double kOutsideRepeats = 25;
  constexpr double kInRepeats = 8;
  constexpr double kIfAllTilesAreFrequent = -30;
  constexpr double kRivalsPerTriedInCrowds = 3;

  double confidence = 0;
  double matches = 0;
  double frequent_share = 0;
  bool is_repetitive = false;
  bool is_crowded = true;
  for (const auto& [state, placement] : mates) {
    confidence += kForEachSeed * placement->support;
    matches += static_cast<double>(placement->score) / scores_.match;
    const std::uint64_t bases = placement->sequenced_bases(state->length).coverage(state->length);
    frequent_share += share_of(state->seeds.frequent, state->seeds.tiled & bases);
    is_repetitive |= (state->seeds.repetitive & bases) != 0;
    is_crowded &= share_of(state->seeds.crowded, bases) >= 0.5;
  }
  const double distinct =
      mates.size() == 2 ? distinct_share(*mates[0].placement, *mates[1].placement) : 1;
  confidence = distinct * confidence +
               kForEachMatch * std::min<double>(distinct * matches, kMostTellingMatches) +
               kIfAllTilesAreFrequent * frequent_share / static_cast<double>(mates.size());
  for (const Evidence& mate : mates) confidence -= differences_in(*mate.placement);
  return {.confidence = confidence + (is_repetitive ? kInRepeats : kOutsideRepeats),
          .rivals_per_known = is_crowded ? kRivalsPerTriedInCrowds : 1,
          .is_anchored = mates.size() == 2 && distinct == 1};
}

PrimarySelector::SearchConfidence PrimarySelector::search_confidence(
    std::span<const ReadState> mates, const Primaries& primaries, unsigned mate) const {
  std::array<Evidence, 2> evidence{};
  for (unsigned each = 0; each < mates.size(); ++each) {
    evidence[each] = {&mates[each], primaries.mates[each].placement};
  }
  return search_confidence(primaries.is_proper ? evidence : std::span(evidence).subspan(mate, 1));
}

/// A placement that leaves a loose end is taken to stop where the read's source does, but a rival
/// may run on by chance. So it gains no lead from the clip that it saves, or from bases of low
/// complexity; and if it has few others, it may be a chance match itself.
int PrimarySelector::quality_of(const ReadState& state, const Placement& chosen,
                                std::span<const double> mate_weights, SearchConfidence search) {
  constexpr double kPhredPerPlainBase = 5;  // 6 for even bases, less in real ones.
  const bool is_partial = has_loose_end(state, chosen);
  if (is_partial) low_complexity_.assign(state.bases);
  const auto plain_score = [&](const Placement& placement) {
    return placement.score - scores_.match * low_complexity_.bases_in(placement);
  };
  const auto mate_weight_of = [&](const Placement& placement) {
    return mate_weights.empty() ? 1 : mate_weights[&placement - state.placements.data()];
  };

  double rivals = 0;
  for (const Placement& other : state.placements) {
    if (&other == &chosen || !are_rivals(chosen, other, state.length)) continue;
    int lead = chosen.net_score - other.net_score;
    if (is_partial || chosen.score <= other.score)
      lead = std::min(lead, chosen.score - other.score);
    if (is_partial) lead = std::min(lead, plain_score(chosen) - plain_score(other));
    lead -= std::max(0, excess_gap_cost(other) - excess_gap_cost(chosen));
    const double odds =
        chance_of(lead * phred_per_point_) * mate_weight_of(other) / mate_weight_of(chosen);
    // Users take any quality above zero as a decision, so a near tie gets zero.
    if (2 * odds > 1) return 0;
    rivals += odds * search.rivals_per_known;
  }
  double wrong = rivals / (1 + rivals) + chance_of(std::max(search.confidence, 3.0));
  if (is_partial && !search.is_anchored) {
    const double by_chance = static_cast<double>(text_length_) * chosen.aligned_bases() *
                             chance_of(kPhredPerPlainBase * plain_score(chosen) / scores_.match);
    if (by_chance > 1) return 0;
    wrong += by_chance / (1 + by_chance);
  }
  if (wrong < 1e-6) return kMostMappingQuality;
  return std::max(1, static_cast<int>(std::lround(-10 * std::log10(wrong))));
}

int PrimarySelector::quality_alone(const ReadState& state, const Placement& placement) {
  const Evidence evidence{&state, &placement};
  set_scale({&evidence, 1});
  return quality_of(state, placement, {}, search_confidence({&evidence, 1}));
}

/// Sets the weights of the mates. Returns the likeliest proper pair, or null if the two best
/// placements are likelier as no proper pair.
const PrimarySelector::ProperPair* PrimarySelector::weigh_pairs(std::span<const ReadState> mates) {
  if (proper_pairs_.empty()) return nullptr;
  const double unpaired = chance_of(scores_.unpaired * phred_per_point_);
  for (const unsigned mate : {0U, 1U}) weigh(mates[mate], weights_[mate]);
  for (const unsigned mate : {0U, 1U}) {
    const double of_mate =
        std::accumulate(weights_[1 - mate].begin(), weights_[1 - mate].end(), 0.0);
    mate_weights_[mate].assign(weights_[mate].size(), of_mate * unpaired);
  }
  const ProperPair* likeliest = nullptr;
  std::pair<double, std::uint64_t> best{unpaired, 0};
  for (const ProperPair& pair : proper_pairs_) {
    const auto [first, second] = pair.members;
    const double of_size = chance_of(pair.size_penalty);
    mate_weights_[0][first] += weights_[1][second] * of_size;
    mate_weights_[1][second] += weights_[0][first] * of_size;
    const std::array members{&mates[0].placements[first], &mates[1].placements[second]};
    // A proper pair of unlikely size is never weighed below the same two places as no pair.
    const std::pair standing(weights_[0][first] * weights_[1][second] * std::max(of_size, unpaired),
                             mates[0].tie_breaker(members[0]->text.begin + members[1]->text.begin));
    if (standing < best) continue;
    best = standing;
    likeliest = &pair;
  }
  return likeliest;
}

/// The choice without its qualities.
Primaries PrimarySelector::choose(std::span<const ReadState> mates) {
  Primaries primaries;
  std::array<Evidence, 2> bests{};
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    primaries.mates[mate].placement = mates[mate].best();
    bests[mate] = {&mates[mate], primaries.mates[mate].placement};
    mate_weights_[mate].clear();
  }
  set_scale(std::span(bests).first(mates.size()));
  if (mates.size() == 2) {
    find_proper_pairs(mates);
    if (const ProperPair* const pair = weigh_pairs(mates)) {
      primaries.is_proper = true;
      for (const unsigned mate : {0U, 1U}) {
        primaries.mates[mate].placement = &mates[mate].placements[pair->members[mate]];
      }
    }
  }
  for (Primaries::Choice& choice : primaries.mates) {
    if (choice.placement != nullptr && !primaries.is_proper &&
        choice.placement->score < scores_.least) {
      choice.placement = nullptr;
    }
  }
  return primaries;
}

Primaries PrimarySelector::decide(std::span<const ReadState> mates) {
  Primaries primaries = choose(mates);
  // Mates that overlap both show each variant of the sample, which is still only one difference.
  const double distinct = primaries.is_proper ? distinct_share(*primaries.mates[0].placement,
                                                               *primaries.mates[1].placement)
                                              : 1;
  if (distinct < 1) {
    phred_per_point_ *= distinct;
    weigh_pairs(mates);
  }
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    auto& [placement, quality] = primaries.mates[mate];
    if (placement == nullptr) continue;
    quality = quality_of(mates[mate], *placement, mate_weights_[mate],
                         search_confidence(mates, primaries, mate));
  }
  return primaries;
}

bool PrimarySelector::is_in_doubt(std::span<const ReadState> mates) {
  const Primaries primaries = choose(mates);
  if (mates.size() == 2 && !primaries.is_proper && !model_.libraries().empty()) return true;
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    const Placement* const placement = primaries.mates[mate].placement;
    if (placement == nullptr || has_loose_end(mates[mate], *placement) ||
        search_confidence(mates, primaries, mate).confidence < kMostMappingQuality) {
      return true;
    }
  }
  return false;
}

std::optional<MateGeometry> PrimarySelector::clear_geometry(std::span<const ReadState> mates) {
  const std::array bests{mates[0].best(), mates[1].best()};
  for (const unsigned mate : {0U, 1U}) {
    const Placement* const best = bests[mate];
    const auto is_other_part = [&](const Placement& other) {
      return other.score >= scores_.least && !are_rivals(*best, other, mates[mate].length);
    };
    // The 5' end of a split read is not where its best part would put it.
    if (best == nullptr || best->score < scores_.least ||
        std::ranges::any_of(mates[mate].placements, is_other_part)) {
      return std::nullopt;
    }
  }
  std::optional<MateGeometry> agreed;
  for (const Placement& first : mates[0].placements) {
    if (first.net_score < bests[0]->net_score) continue;
    for (const Placement& second : mates[1].placements) {
      const auto geometry = MateGeometry::of(first, mates[0].length, second, mates[1].length);
      if (second.net_score < bests[1]->net_score || geometry.size() > kLongestSampledInsert ||
          !share_record(first, second)) {
        continue;
      }
      if (agreed && geometry != *agreed) return std::nullopt;
      agreed = geometry;
    }
  }
  return agreed;
}

bool PrimarySelector::share_record(const Placement& one, const Placement& other) {
  return records_.at(one.text.begin).positions.contains(other.text.begin);
}

void PrimarySelector::plan_rescues(std::span<ReadState> mates, std::uint32_t first_read,
                                   std::vector<Rescue>& rescues) {
  if (model_.libraries().empty()) return;
  const std::size_t most_searched = kMostRescues / model_.libraries().size();
  find_proper_pairs(mates);
  std::array<std::uint64_t, 2> partnered{};
  static_assert(ReadState::kMostPlacements <= 64);
  int best_total = 0;
  for (const ProperPair& pair : proper_pairs_) {
    int total = 0;
    for (const unsigned mate : {0U, 1U}) {
      const Placement& partner = mates[1 - mate].placements[pair.members[1 - mate]];
      total += partner.net_score;
      // A partner that is short, or has only one seed, does not rule out a better one nearby.
      if (partner.is_settled && partner.support >= 2 &&
          4 * partner.aligned_bases() >= 3 * mates[1 - mate].length) {
        partnered[mate] |= std::uint64_t{1} << pair.members[mate];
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
    const int least_net_score =
        std::max(state.best()->net_score - scores_.unpaired - kRescueMargin * scores_.match,
                 best_total - (sought_length + kRescueMargin) * scores_.match);
    unpaired_.clear();
    for (Placement& placement : state.placements) {
      const bool is_partnered =
          (partnered[mate] >> (&placement - state.placements.data()) & 1) != 0;
      if (!is_partnered && !placement.has_searched && placement.net_score >= least_net_score) {
        unpaired_.push_back(&placement);
      }
    }
    if (unpaired_.size() > most_searched) {
      std::ranges::nth_element(unpaired_,
                               unpaired_.begin() + static_cast<std::ptrdiff_t>(most_searched),
                               [&](const Placement* one, const Placement* other) {
                                 return state.prefers(*one, *other);
                               });
      unpaired_.resize(most_searched);
    }
    for (Placement* const placement : unpaired_) {
      placement->has_searched = true;
      const Span record = records_.at(placement->text.begin).positions;
      for (const Library& library : model_.libraries()) {
        const Rescue rescue{
            .region = library.region_beside(*placement, state.length, mate, sought_length),
            .record = {static_cast<std::int64_t>(record.begin),
                       static_cast<std::int64_t>(record.end)},
            .read = first_read + sought};
        if (Extender::range_of(rescue, sought_length).size() > 0) rescues.push_back(rescue);
      }
    }
  }
}

}  // namespace exsa
