#include "search/align/short/job/align_tally.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/file/input_file.h"
#include "search/align/shared/align_settings.h"

namespace exsa {
namespace {

/// A lane is judged while it runs once it has so many reads or pairs, and otherwise at its end.
constexpr std::uint64_t kEnoughToWarnEarly = 20'000;
/// Fewer pairs may be odd by chance.
constexpr std::uint64_t kFewestPairsToWarn = 20;

MateOrientation orientation_of(const Alignment& alignment) {
  const bool reverse = (alignment.flags & kSamReverse) != 0;
  if (reverse == ((alignment.flags & kSamMateReverse) != 0)) return MateOrientation::ff;
  return reverse == (alignment.template_length < 0) ? MateOrientation::fr : MateOrientation::rf;
}

InsertSizes sizes_of(std::size_t orientation, const ReadCounts::Moments& moments) {
  const auto count = static_cast<double>(moments.count);
  const double mean = static_cast<double>(moments.sum) / count;
  const double variance = static_cast<double>(moments.squares) / count - mean * mean;
  return {.orientation = static_cast<MateOrientation>(orientation),
          .mean = mean,
          .deviation = std::sqrt(std::max(variance, 0.0))};
}

}  // namespace

void ReadCounts::add(const Alignment& alignment, const AlignScores& scores,
                     const InsertModel& inserts) {
  const auto has = [&](unsigned flags) { return (alignment.flags & flags) != 0; };
  const bool is_primary = !has(kSamSecondary | kSamSupplementary);
  split += std::exchange(follows_primary, is_primary) && has(kSamSupplementary);
  if (!is_primary) return;
  ++reads;
  aligned += !has(kSamUnmapped);
  tied += !has(kSamUnmapped) && alignment.mapping_quality == 0;
  too_short += std::ssize(alignment.read.sequence) * scores.match < scores.least;
  if (!has(kSamFirstMate)) return;
  ++pairs;
  placed_pairs += !has(kSamUnmapped | kSamMateUnmapped);
  proper_pairs += has(kSamProperPair);
  if (!has(kSamProperPair)) return;
  const MateOrientation orientation = orientation_of(alignment);
  const auto library = std::ranges::find_if(inserts.libraries(), [&](const Library& each) {
    return is_oriented(each.orientation, orientation) && !each.is_guess();
  });
  if (library == inserts.libraries().end()) return;
  Moments& moments = sizes.at(static_cast<std::size_t>(orientation));
  ++moments.pairs;
  const std::int64_t size = std::abs(alignment.template_length);
  if (!library->is_usual(size)) return;
  ++moments.count;
  moments.sum += size;
  moments.squares += size * size;
}

ReadCounts& ReadCounts::operator+=(const ReadCounts& other) {
  for (const auto field : {&ReadCounts::reads, &ReadCounts::aligned, &ReadCounts::tied,
                           &ReadCounts::split, &ReadCounts::too_short, &ReadCounts::pairs,
                           &ReadCounts::proper_pairs, &ReadCounts::placed_pairs}) {
    this->*field += other.*field;
  }
  for (std::size_t orientation = 0; orientation < sizes.size(); ++orientation) {
    for (const auto field : {&Moments::pairs, &Moments::count, &Moments::sum, &Moments::squares}) {
      sizes[orientation].*field += other.sizes[orientation].*field;
    }
  }
  return *this;
}

void AlignTally::add(std::uint64_t lane, const ReadCounts& counts) {
  if (lane != lane_) close_lane();
  lane_ = lane;
  of_lane_ += counts;
  review_lane(kEnoughToWarnEarly);
}

void AlignTally::review_lane(std::uint64_t least_count) {
  const auto warn = [&](const std::string& message) {
    const bool is_file = lane_ < options_.lanes.size();
    monitor_.warning((is_file ? input_label(options_.lanes[lane_].reads) + ": " : "") + message);
  };
  if (of_lane_.reads >= least_count && 2 * of_lane_.too_short > of_lane_.reads &&
      !std::exchange(has_warned_of_lengths_, true)) {
    warn(fmt::format(
        "most reads are too short to score {}, and so are unmapped; lower {}, or use {}",
        options_.scores.least, kLeastScoreSetting.name(),
        settings_are_flags() ? "exsa match" : "match_reads"));
  }
  if (!options_.hi_c && of_lane_.placed_pairs >= std::max(least_count, kFewestPairsToWarn) &&
      2 * of_lane_.proper_pairs < of_lane_.placed_pairs &&
      !std::exchange(has_warned_of_pairs_, true)) {
    warn(fmt::format(
        "the mates of most pairs lie at no common distance; for Hi-C give {}, and for a library "
        "that you know, its true {} and orientation",
        kHiCSetting.name(), kInsertSizeSetting.name()));
  }
}

void AlignTally::close_lane() {
  review_lane(0);
  for (std::size_t orientation = 0; orientation < of_lane_.sizes.size(); ++orientation) {
    const ReadCounts::Moments& moments = of_lane_.sizes[orientation];
    if (moments.count == 0) continue;
    libraries_.push_back(
        {.lane = lane_, .proper_pairs = moments.pairs, .sizes = sizes_of(orientation, moments)});
  }
  of_run_ += std::exchange(of_lane_, {});
}

AlignSummary AlignTally::finish() {
  close_lane();
  AlignSummary summary{.reads = of_run_.reads,
                       .aligned = of_run_.aligned,
                       .tied = of_run_.tied,
                       .split = of_run_.split,
                       .pairs = of_run_.pairs,
                       .proper_pairs = of_run_.proper_pairs,
                       .libraries = libraries_};
  if (!libraries_.empty()) {
    summary.insert_sizes = std::ranges::max(libraries_, {}, &LibrarySummary::proper_pairs).sizes;
  }
  return summary;
}

}  // namespace exsa
