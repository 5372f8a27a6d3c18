#include "search/align/short/pairs/insert_history.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace exsa {
namespace {

/// For a peak, as in BWA-MEM.
constexpr std::size_t kFewestSamples = 10;
/// Fewer samples than these may lack a peak by chance, if they are of several libraries.
constexpr std::size_t kSamplesToRuleOutPeaks = 4 * kFewestSamples;
/// Of the samples of the commonest orientation. BWA-MEM asks a twentieth, of far more samples.
constexpr double kLeastShareOfOrientation = 0.03;
/// Of the samples of its orientation. A smaller second peak may well be a structural variant.
constexpr double kLeastShareOfSecondPeak = 0.2;
/// So many alike pairs in a row are an amplicon or a new library. If a tenth of all pairs spanned
/// one deletion, such a streak would start at one in 10,000.
constexpr std::size_t kShortestStreak = 4;

/// Ascending.
using Sizes = std::vector<std::int64_t>;
using SizeView = std::span<const std::int64_t>;

SizeView sizes_between(SizeView sizes, std::int64_t least, std::int64_t most) {
  return {std::ranges::lower_bound(sizes, least), std::ranges::upper_bound(sizes, most)};
}

/// Chimeric pairs would spoil the moments, so sizes far from the median are left out.
Library fit_library(unsigned orientation, SizeView sizes) {
  const std::int64_t median = sizes[sizes.size() / 2];
  Sizes offsets;
  offsets.reserve(sizes.size());
  for (const std::int64_t size : sizes) offsets.push_back(std::abs(size - median));
  const auto middle = offsets.begin() + std::ssize(offsets) / 2;
  std::ranges::nth_element(offsets, middle);
  // Seven median deviations are 4.7 standard ones. The rest keeps indels in an amplicon.
  const std::int64_t reach = 7 * *middle + 30;
  sizes = sizes_between(sizes, median - reach, median + reach);

  double sum = 0;
  double squares = 0;
  for (const std::int64_t size : sizes) {
    sum += static_cast<double>(size);
    squares += static_cast<double>(size * size);
  }
  const auto count = static_cast<double>(sizes.size());
  const double mean = sum / count;
  return Library::of(orientation, mean, std::sqrt(std::max(0.0, squares / count - mean * mean)),
                     count);
}

/// The sizes within two octaves of the middle of the fullest octave. That is room for the tail of a
/// tagmented library, and still parts paired ends from mate pairs.
SizeView around_mode(SizeView sizes) {
  SizeView fullest;
  for (std::size_t first = 0, end = 0; first < sizes.size(); ++first) {
    while (end < sizes.size() && sizes[end] <= std::min(2 * sizes[first], kLongestInsert)) ++end;
    if (end > first + fullest.size()) fullest = sizes.subspan(first, end - first);
  }
  if (fullest.empty()) return {};
  const std::int64_t mode = fullest[fullest.size() / 2];
  return sizes_between(sizes, mode / 4, mode * 4);
}

/// Ligation, as in Hi-C, also makes many near pairs. But their sizes trail off slowly, and are
/// alike in all orientations.
bool is_real_peak(const Library& peak, std::span<const Sizes> by_orientation) {
  const auto count_between = [&](unsigned orientation, double least, double most) {
    return static_cast<double>(
        sizes_between(by_orientation[orientation], std::llround(least), std::llround(most)).size());
  };
  std::array<double, MateGeometry::kOrientations> counts{};
  for (unsigned orientation = 0; orientation < counts.size(); ++orientation) {
    counts[orientation] =
        count_between(orientation, peak.mean - 2 * peak.deviation, peak.mean + 2 * peak.deviation);
  }
  const double own = counts[peak.orientation];
  // Two libraries may share a size, so the background is the third of the four counts.
  std::ranges::sort(counts, std::greater{});
  if (own < 4 * counts[2]) return false;
  if (3 * peak.deviation < peak.mean) return true;

  const auto end = static_cast<double>(peak.most);
  return peak.most < kLongestInsert && 8 * count_between(peak.orientation, end, 2 * end) < own;
}

void add_peaks(std::span<const MateGeometry> samples, InsertModel& model) {
  std::array<Sizes, MateGeometry::kOrientations> by_orientation;
  for (const MateGeometry& sample : samples) {
    by_orientation[sample.orientation()].push_back(sample.size());
  }
  std::size_t commonest = 0;
  for (Sizes& sizes : by_orientation) {
    std::ranges::sort(sizes);
    commonest = std::max(commonest, sizes.size());
  }
  for (unsigned orientation = 0; orientation < by_orientation.size(); ++orientation) {
    Sizes left = by_orientation[orientation];
    const double for_second_peak = kLeastShareOfSecondPeak * static_cast<double>(left.size());
    double least = kLeastShareOfOrientation * static_cast<double>(commonest);
    for (SizeView core; (core = around_mode(left)).size() >= kFewestSamples;) {
      const Library peak = fit_library(orientation, core);
      if (peak.weight < least || !is_real_peak(peak, by_orientation)) break;
      model.add(peak);
      std::erase_if(left, [&](auto size) { return peak.least <= size && size <= peak.most; });
      least = for_second_peak;
    }
  }
}

/// Adds a library for each streak of alike samples that the model does not admit.
void add_streaks(std::span<const MateGeometry> samples, InsertModel& model) {
  Sizes sizes;
  for (auto next = samples.begin(); next != samples.end();) {
    const MateGeometry first = *next;
    const auto is_alike = [&](const MateGeometry& sample) {
      return sample.orientation() == first.orientation() && sample.size() <= kLongestInsert &&
             3 * std::abs(sample.size() - first.size()) <= first.size() && !model.admits(sample);
    };
    sizes.clear();
    for (; next != samples.end() && is_alike(*next); ++next) sizes.push_back(next->size());
    if (sizes.empty()) ++next;
    if (sizes.size() < kShortestStreak) continue;
    std::ranges::sort(sizes);
    model.add(fit_library(first.orientation(), sizes));
  }
}

}  // namespace

void InsertHistory::add(std::uint64_t lane, std::span<const MateGeometry> samples) {
  if (std::exchange(lane_, lane) != lane) of_lane_ = 0;
  samples_.insert(samples_.end(), samples.begin(), samples.end());
  of_lane_ = std::min(of_lane_ + samples.size(), kMostSamples);
  const std::size_t kept =
      of_lane_ >= kFewestSamples ? of_lane_ : std::min(samples_.size(), kMostSamples);
  samples_.erase(samples_.begin(), samples_.end() - static_cast<std::ptrdiff_t>(kept));
}

InsertModel InsertHistory::estimate(std::optional<MateOrientation> only) const {
  InsertModel found;
  add_peaks(samples_, found);
  const bool may_guess =
      of_lane_ < (found.libraries().empty() ? kSamplesToRuleOutPeaks : kFewestSamples);
  if (may_guess) found.add(InsertModel::guess().libraries()[0]);
  add_streaks(samples_, found);
  if (!only) return found;

  InsertModel model;
  for (const Library& library : found.libraries()) {
    if (is_oriented(library.orientation, *only)) model.add(library);
  }
  return model;
}

}  // namespace exsa
