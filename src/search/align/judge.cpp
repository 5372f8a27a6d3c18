#include "search/align/judge.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "search/align/insert_history.h"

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

double Judge::differences_in(const Placement& placement) const {
  return static_cast<double>(placement.aligned_bases() * scores_.match - placement.score) /
         (scores_.match + scores_.mismatch);
}

/// A gap of n bases is one event, as a tandem repeat gains or loses a whole unit. So it is
/// taken to be as likely as one of two bases, though its score falls with n.
int Judge::excess_gap_cost(const Placement& placement) const {
  const auto inserted = static_cast<int>(placement.aligned_bases() - placement.text.size());
  return (placement.drift - std::min<int>(placement.drift, 2)) * scores_.gap_extend +
         std::max(0, inserted - 1) * scores_.match;
}

/// The rate of differences starts from a guess of one in a hundred bases. A misread base turns into
/// a given one of three others.
void Judge::set_scale(std::span<const Evidence> mates) {
  double differences = 1;
  double bases = 100;
  for (const Evidence& mate : mates) {
    if (mate.placement == nullptr) continue;
    differences += differences_in(*mate.placement);
    bases += mate.placement->aligned_bases();
  }
  phred_per_point_ = 10 * std::log10(3 * bases / differences) / (scores_.match + scores_.mismatch);
}

void Judge::find_couples(std::span<const ReadState> mates) {
  couples_.clear();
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
        couples_.push_back(
            {.members = {static_cast<std::uint8_t>(&first - mates[0].placements.data()),
                         static_cast<std::uint8_t>(second - seconds.begin())},
             .surprise = model_.surprise(library, geometry.size())});
      }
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

Judge::Blindness Judge::blindness_of(std::span<const ReadState> mates, const Verdict& verdict,
                                     unsigned mate) const {
  std::array<Evidence, 2> evidence{};
  for (unsigned each = 0; each < mates.size(); ++each) {
    evidence[each] = {&mates[each], verdict.mates[each].placement};
  }
  return blindness_of(verdict.is_proper ? evidence : std::span(evidence).subspan(mate, 1));
}

/// A placement that leaves a loose end is taken to stop where the read's source does, but a rival
/// may run on by chance. So it gains no lead from the clip that it saves, or from bases of low
/// complexity; and if it has few others, it may be a chance match itself.
int Judge::quality_of(const ReadState& state, const Placement& chosen,
                      std::span<const double> backing, Blindness blindness) {
  constexpr double kPhredPerPlainBase = 5;
  const bool is_partial = has_loose_end(state, chosen);
  if (is_partial) low_complexity_.assign(state.bases);
  const auto plain_score = [&](const Placement& placement) {
    return placement.score - scores_.match * low_complexity_.bases_in(placement);
  };
  const auto backing_of = [&](const Placement& placement) {
    return backing.empty() ? 1 : backing[&placement - state.placements.data()];
  };

  double rivals = 0;
  for (const Placement& other : state.placements) {
    if (&other == &chosen || !are_rivals(chosen, other, state.length)) continue;
    int lead = chosen.merit - other.merit;
    if (is_partial || chosen.score <= other.score)
      lead = std::min(lead, chosen.score - other.score);
    if (is_partial) lead = std::min(lead, plain_score(chosen) - plain_score(other));
    lead -= std::max(0, excess_gap_cost(other) - excess_gap_cost(chosen));
    const double odds = chance_of(lead * phred_per_point_) * backing_of(other) / backing_of(chosen);
    // Users take any quality above zero for a decision, which a near tie is not.
    if (2 * odds > 1) return 0;
    rivals += odds * blindness.rivals_per_known;
  }
  double wrong = rivals / (1 + rivals) + chance_of(std::max(blindness.confidence, 3.0));
  if (is_partial && !blindness.is_anchored) {
    const double by_chance = static_cast<double>(text_length_) * chosen.aligned_bases() *
                             chance_of(kPhredPerPlainBase * plain_score(chosen) / scores_.match);
    if (by_chance > 1) return 0;
    wrong += by_chance / (1 + by_chance);
  }
  if (wrong < 1e-6) return kMostMappingQuality;
  return std::max(1, static_cast<int>(std::lround(-10 * std::log10(wrong))));
}

int Judge::quality_alone(const ReadState& state, const Placement& placement) {
  const Evidence evidence{&state, &placement};
  set_scale({&evidence, 1});
  return quality_of(state, placement, {}, blindness_of({&evidence, 1}));
}

/// Sets the backings. Returns the likeliest couple, or null if the two best placements are likelier
/// as no proper pair.
const Judge::Couple* Judge::weigh_couples(std::span<const ReadState> mates) {
  if (couples_.empty()) return nullptr;
  const double unpaired = chance_of(scores_.unpaired * phred_per_point_);
  for (const unsigned mate : {0U, 1U}) weigh(mates[mate], weights_[mate]);
  for (const unsigned mate : {0U, 1U}) {
    const double of_mate =
        std::accumulate(weights_[1 - mate].begin(), weights_[1 - mate].end(), 0.0);
    backings_[mate].assign(weights_[mate].size(), of_mate * unpaired);
  }
  const Couple* likeliest = nullptr;
  std::pair<double, std::uint64_t> best{unpaired, 0};
  for (const Couple& couple : couples_) {
    const auto [first, second] = couple.members;
    const double of_size = chance_of(couple.surprise);
    backings_[0][first] += weights_[1][second] * of_size;
    backings_[1][second] += weights_[0][first] * of_size;
    const std::array members{&mates[0].placements[first], &mates[1].placements[second]};
    // An unusual distance is never worse than none.
    const std::pair standing(weights_[0][first] * weights_[1][second] * std::max(of_size, unpaired),
                             mates[0].lot_of(members[0]->text.begin + members[1]->text.begin));
    if (standing < best) continue;
    best = standing;
    likeliest = &couple;
  }
  return likeliest;
}

/// The verdict without its qualities.
Verdict Judge::choose(std::span<const ReadState> mates) {
  Verdict verdict;
  std::array<Evidence, 2> bests{};
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    verdict.mates[mate].placement = mates[mate].best();
    bests[mate] = {&mates[mate], verdict.mates[mate].placement};
    backings_[mate].clear();
  }
  set_scale(std::span(bests).first(mates.size()));
  if (mates.size() == 2) {
    find_couples(mates);
    if (const Couple* const couple = weigh_couples(mates)) {
      verdict.is_proper = true;
      for (const unsigned mate : {0U, 1U}) {
        verdict.mates[mate].placement = &mates[mate].placements[couple->members[mate]];
      }
    }
  }
  for (Verdict::Choice& choice : verdict.mates) {
    if (choice.placement != nullptr && !verdict.is_proper &&
        choice.placement->score < scores_.least) {
      choice.placement = nullptr;
    }
  }
  return verdict;
}

Verdict Judge::decide(std::span<const ReadState> mates) {
  Verdict verdict = choose(mates);
  // Mates that overlap both show each variant of the sample, which is still only one difference.
  const double distinct =
      verdict.is_proper ? distinct_share(*verdict.mates[0].placement, *verdict.mates[1].placement)
                        : 1;
  if (distinct < 1) {
    phred_per_point_ *= distinct;
    weigh_couples(mates);
  }
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    auto& [placement, quality] = verdict.mates[mate];
    if (placement == nullptr) continue;
    quality =
        quality_of(mates[mate], *placement, backings_[mate], blindness_of(mates, verdict, mate));
  }
  return verdict;
}

bool Judge::is_in_doubt(std::span<const ReadState> mates) {
  const Verdict verdict = choose(mates);
  if (mates.size() == 2 && !verdict.is_proper && !model_.libraries().empty()) return true;
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    const Placement* const placement = verdict.mates[mate].placement;
    if (placement == nullptr || has_loose_end(mates[mate], *placement) ||
        blindness_of(mates, verdict, mate).confidence < kMostMappingQuality) {
      return true;
    }
  }
  return false;
}

std::optional<MateGeometry> Judge::clear_geometry(std::span<const ReadState> mates) {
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
    if (first.merit < bests[0]->merit) continue;
    for (const Placement& second : mates[1].placements) {
      const auto geometry = MateGeometry::of(first, mates[0].length, second, mates[1].length);
      if (second.merit < bests[1]->merit || geometry.size() > kLongestSampledInsert ||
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
  if (model_.libraries().empty()) return;
  const std::size_t most_searched = kMostRescues / model_.libraries().size();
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
    if (lonely_.size() > most_searched) {
      std::ranges::nth_element(lonely_,
                               lonely_.begin() + static_cast<std::ptrdiff_t>(most_searched),
                               [&](const Placement* one, const Placement* other) {
                                 return state.prefers(*one, *other);
                               });
      lonely_.resize(most_searched);
    }
    for (Placement* const placement : lonely_) {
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
