#include "search/align/shared/align_settings.h"

#include <fmt/format.h>

#include "exsa/error.h"
#include "search/reads/match.h"

namespace exsa {
namespace {

void check_range(const Setting& setting, std::int64_t value, std::int64_t least,
                 std::int64_t most) {
  if (least <= value && value <= most) return;
  throw UsageError(
      fmt::format("{} cannot be {}; give {} to {}", setting.name(), value, least, most));
}

void check_library(const AlignOptions& options) {
  if (options.hi_c && (options.insert_size || options.orientation)) {
    throw UsageError(fmt::format("{} places mates apart, so they have no {}; drop one of the two",
                                 kHiCSetting.name(),
                                 options.insert_size ? kInsertSizeSetting.name() : "orientation"));
  }
  if (!options.insert_size) return;
  const auto [mean, deviation] = *options.insert_size;
  const auto longest = static_cast<double>(kLongestInsert);
  if (mean >= 1 && mean <= longest && deviation >= 0 && deviation <= longest) return;
  throw UsageError(
      fmt::format("{} cannot be {},{}; give a mean of 1 to {}, and a deviation up to that",
                  kInsertSizeSetting.name(), mean, deviation, kLongestInsert));
}

}  // namespace

void check_align_options(const StoredIndex& index, const AlignOptions& options) {
  check_holds_dna(index);
  const AlignScores& scores = options.scores;
  constexpr int kMost = AlignScores::kMostPenalty;
  check_range({"AlignScores::match", "-A"}, scores.match, 1, AlignScores::kMostForMatch);
  check_range({"AlignScores::mismatch", "-B"}, scores.mismatch, 1, kMost);
  check_range({"AlignScores::gap_open", "-O"}, scores.gap_open, 0, kMost);
  check_range({"AlignScores::gap_extend", "-E"}, scores.gap_extend, 1, kMost);
  check_range({"AlignScores::clip", "-L"}, scores.clip, 0, kMost);
  check_range({"AlignScores::unpaired", "--unpaired-penalty"}, scores.unpaired, 0, kMost);
  check_range(kLeastScoreSetting, scores.least, 0,
              AlignScores::kMostForMatch * kLongestAlignedRead);
  check_range({"AlignOptions::secondary", "--secondary"},
              static_cast<std::int64_t>(options.secondary), 0, AlignOptions::kMostSecondary);
  check_library(options);
}

}  // namespace exsa
