#include "search/align/insert_model.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace exsa {
namespace {

constexpr std::size_t kFewestSamples = 10;
/// The reach of proper pairs, in standard deviations. It equals BWA-MEM's three quartile ranges.
constexpr double kProperDeviations = 4.7;
/// Amplicons hardly vary, but a pair across a small deletion should still be proper.
constexpr double kLeastDeviation = 10;
/// Real libraries have longer tails than a normal distribution.
constexpr double kMostSurprise = 30;

std::int64_t median_of(std::vector<std::int64_t> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// Chimeric pairs would spoil the moments, so those far from the median are left out.
InsertModel fit_model(const std::vector<std::int64_t>& distances, bool same_strand) {
  const std::int64_t median = median_of(distances);
  std::vector<std::int64_t> offsets;
  offsets.reserve(distances.size());
  for (const std::int64_t distance : distances) offsets.push_back(std::abs(distance - median));
  const std::int64_t reach = 7 * median_of(offsets) + 30;

  double count = 0;
  double sum = 0;
  double squares = 0;
  for (const std::int64_t distance : distances) {
    if (std::abs(distance - median) > reach) continue;
    ++count;
    sum += static_cast<double>(distance);
    squares += static_cast<double>(distance * distance);
  }
  const double mean = sum / count;
  const double deviation = std::sqrt(std::max(0.0, squares / count - mean * mean));
  const double spread = kProperDeviations * std::max(deviation, kLeastDeviation);
  const auto bound = [](double distance) {
    return std::clamp<std::int64_t>(std::llround(distance), -kLongestInsert, kLongestInsert);
  };
  return {.is_estimated = true,
          .same_strand = same_strand,
          .mean = mean,
          .deviation = deviation,
          .least = !same_strand && mean > 0 ? 1 : bound(mean - spread),
          .most = bound(mean + spread)};
}

}  // namespace

MateGeometry MateGeometry::of(const Placement& first, int first_length, const Placement& second,
                              int second_length) {
  const std::int64_t ahead =
      second.five_prime_end(second_length) - first.five_prime_end(first_length);
  return {.same_strand = first.reverse == second.reverse,
          .distance = first.reverse ? -ahead : ahead};
}

bool InsertModel::admits(const MateGeometry& geometry) const {
  return geometry.same_strand == same_strand && least <= geometry.distance &&
         geometry.distance <= most;
}

double InsertModel::surprise(std::int64_t distance) const {
  constexpr double kPhredPerNat = 4.343;
  const double deviations =
      (static_cast<double>(distance) - mean) / std::max(deviation, kLeastDeviation);
  return std::min(kPhredPerNat * deviations * deviations / 2, kMostSurprise);
}

MateRegion InsertModel::region_beside(const Placement& placement, int length, unsigned mate,
                                      int mate_length) const {
  const bool reverse = placement.reverse == same_strand;
  const bool is_ahead = mate == 0 ? !placement.reverse : reverse;
  const std::int64_t origin = placement.five_prime_end(length) - (reverse ? mate_length : 0);
  const auto diagonal_at = [&](std::int64_t distance) {
    return is_ahead ? origin + distance : origin - distance;
  };
  return {
      .reverse = reverse,
      .diagonals = {diagonal_at(is_ahead ? least : most), diagonal_at(is_ahead ? most : least) + 1},
      .likeliest_diagonal = diagonal_at(static_cast<std::int64_t>(mean))};
}

std::optional<InsertSizes> InsertModel::sizes() const {
  if (!is_estimated) return std::nullopt;
  const MateOrientation facing = mean > 0 ? MateOrientation::fr : MateOrientation::rf;
  return InsertSizes{.orientation = same_strand ? MateOrientation::ff : facing,
                     .mean = std::abs(mean),
                     .deviation = deviation};
}

InsertModel estimate_inserts(std::span<const MateGeometry> samples) {
  std::array<std::vector<std::int64_t>, 2> by_strands;
  for (const auto [same_strand, distance] : samples) {
    by_strands.at(same_strand).push_back(distance);
  }
  const bool same_strand = by_strands[1].size() > by_strands[0].size();
  const std::vector<std::int64_t>& distances = by_strands.at(same_strand);
  return distances.size() >= kFewestSamples ? fit_model(distances, same_strand) : InsertModel{};
}

}  // namespace exsa
