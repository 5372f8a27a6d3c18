#include "search/align/short/pairs/insert_model.h"

#include <algorithm>
#include <cmath>

namespace exsa {
namespace {

constexpr unsigned kFacing = MateGeometry{.same_strand = false, .distance = 1}.orientation();
constexpr unsigned kFacingAway = MateGeometry{.same_strand = false, .distance = -1}.orientation();
/// The reach of proper pairs, in standard deviations. It equals BWA-MEM's three quartile ranges.
constexpr double kProperDeviations = 4.7;
/// Amplicons hardly vary, but a pair across a small deletion should still be proper.
constexpr double kLeastDeviation = 10;
/// Real libraries have longer tails than a normal distribution.
constexpr double kMostSizePenalty = 30;
/// The guess weighs less than any one pair that was seen.
constexpr double kWeightOfGuess = 0.5;

double peak_density(const Library& library) { return library.weight / library.deviation; }

}  // namespace

MateGeometry MateGeometry::of(const Placement& first, int first_length, const Placement& second,
                              int second_length) {
  const std::int64_t ahead =
      second.five_prime_end(second_length) - first.five_prime_end(first_length);
  return {.same_strand = first.reverse == second.reverse,
          .distance = first.reverse ? -ahead : ahead};
}

bool is_oriented(unsigned orientation, MateOrientation kind) {
  if (orientation == kFacing) return kind == MateOrientation::fr;
  return kind == (orientation == kFacingAway ? MateOrientation::rf : MateOrientation::ff);
}

Library Library::of(unsigned orientation, double mean, double deviation, double weight) {
  deviation = std::max(deviation, kLeastDeviation);
  const auto bound = [&](double deviations) {
    return std::clamp<std::int64_t>(std::llround(mean + deviations * deviation), 1, kLongestInsert);
  };
  // Mates that face each other may be closer than usual, down to one containing the other.
  return {.orientation = orientation,
          .mean = mean,
          .deviation = deviation,
          .weight = weight,
          .least = orientation == kFacing ? 1 : bound(-kProperDeviations),
          .most = bound(kProperDeviations)};
}

bool Library::is_guess() const { return weight <= kWeightOfGuess; }

bool Library::is_usual(std::int64_t size) const {
  return std::abs(static_cast<double>(size) - mean) <= kProperDeviations * deviation;
}

MateRegion Library::region_beside(const Placement& placement, int length, unsigned mate,
                                  int mate_length) const {
  const bool same_strand = orientation != kFacing && orientation != kFacingAway;
  const bool reverse = placement.reverse == same_strand;
  const bool is_first_reverse = mate == 0 ? placement.reverse : reverse;
  const bool is_second_ahead = is_first_reverse == (orientation % 2 == 1);
  const bool is_ahead = is_second_ahead == (mate == 0);
  const std::int64_t origin = placement.five_prime_end(length) - (reverse ? mate_length : 0);
  const auto diagonal_at = [&](std::int64_t size) {
    return is_ahead ? origin + size : origin - size;
  };
  return {
      .reverse = reverse,
      .diagonals = {diagonal_at(is_ahead ? least : most), diagonal_at(is_ahead ? most : least) + 1},
      .likeliest_diagonal = diagonal_at(static_cast<std::int64_t>(mean))};
}

InsertModel InsertModel::guess() {
  InsertModel model;
  model.add({.orientation = kFacing,
             .mean = 400,
             .deviation = 300,
             .weight = kWeightOfGuess,
             .least = 1,
             .most = 1000});
  return model;
}

InsertModel InsertModel::of(const InsertSizes& sizes) {
  InsertModel model;
  for (unsigned orientation = 0; orientation < MateGeometry::kOrientations; ++orientation) {
    if (is_oriented(orientation, sizes.orientation)) {
      model.add(Library::of(orientation, sizes.mean, sizes.deviation, 1));
    }
  }
  return model;
}

void InsertModel::add(const Library& library) {
  const std::span known = std::span(libraries_).first(count_);
  const auto pooled = std::ranges::find(known, library.orientation, &Library::orientation);
  if (pooled == known.end()) {
    libraries_.at(count_++) = library;
    return;
  }
  const double share = library.weight / (pooled->weight + library.weight);
  const double shift = library.mean - pooled->mean;
  const double variance = std::lerp(pooled->deviation * pooled->deviation,
                                    library.deviation * library.deviation, share) +
                          share * (1 - share) * shift * shift;
  pooled->mean += share * shift;
  pooled->deviation = std::sqrt(variance);
  pooled->weight += library.weight;
  pooled->least = std::min(pooled->least, library.least);
  pooled->most = std::max(pooled->most, library.most);
}

bool InsertModel::admits(const MateGeometry& geometry) const {
  return std::ranges::any_of(libraries(),
                             [&](const Library& library) { return library.admits(geometry); });
}

double InsertModel::size_penalty(const Library& library, std::int64_t size) const {
  constexpr double kPhredPerNat = 4.343;
  const double deviations = (static_cast<double>(size) - library.mean) / library.deviation;
  const double within = std::min(kPhredPerNat * deviations * deviations / 2, kMostSizePenalty);
  if (count_ == 1) return within;
  const double highest = peak_density(std::ranges::max(libraries(), {}, peak_density));
  return within + 10 * std::log10(highest / peak_density(library));
}

}  // namespace exsa
