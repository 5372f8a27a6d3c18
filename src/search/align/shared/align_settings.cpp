#include "search/align/shared/align_settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "exsa/error.h"
#include "search/reads/match.h"
#include "util/user_text.h"

namespace exsa {
namespace {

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

void check_range(const Setting& setting, std::int64_t value, std::int64_t least,
                 std::int64_t most) {
  if (least <= value && value <= most) return;
  throw UsageError(
      fmt::format("{} cannot be {}; give {} to {}", setting.name(), value, least, most));
}

QueryKind query_kind_named(std::string_view name) {
  if (name == "sr") return QueryKind::short_reads;
  if (name == "map-ont" || name == "map-pb") return QueryKind::ont;
  if (name == "map-hifi") return QueryKind::hifi;
  if (name == "asm5" || name == "asm10" || name == "asm20") return QueryKind::assembly;
  const auto* const known = std::ranges::find(kQueryKindNames, name);
  if (known != kQueryKindNames.end())
    return static_cast<QueryKind>(known - kQueryKindNames.begin());
  throw UsageError(fmt::format("{} cannot be {}; give short, ont, hifi or assembly",
                               kQueryKindSetting.name(), in_quotes(name)));
}

void check_options_of_kind(const AlignOptions& options, QueryKind kind, bool writes_sam) {
  const auto allow_only = [&](bool is_allowed, bool is_given, const Setting& setting,
                              std::string_view use) {
    if (is_allowed || !is_given) return;
    throw UsageError(fmt::format(
        "{} is for {}, but the kind of query is {}; drop it, or change {}", setting.name(), use,
        kQueryKindNames.at(static_cast<std::size_t>(kind)), kQueryKindSetting.name()));
  };
  constexpr Setting kOneToOne{"AlignOptions::one_to_one", "--one-to-one"};
  const bool is_short = kind == QueryKind::short_reads;
  const LongScores& scores = options.long_scores;
  allow_only(kind == QueryKind::assembly, options.one_to_one, kOneToOne, "assemblies");
  allow_only(!is_short, !options.dot_plot.empty(), {"AlignOptions::dot_plot", "--dot-plot"},
             "long queries");
  allow_only(!is_short, scores.long_gap_open || scores.long_gap_extend,
             {"a cost of long gaps", "a second value of -O or -E"}, "long queries");
  allow_only(!is_short, options.cs && writes_sam, {"AlignOptions::cs", "--cs"},
             "PAF or long queries");
  allow_only(is_short, options.hi_c, kHiCSetting, "pairs");
  allow_only(is_short, options.insert_size.has_value(), kInsertSizeSetting, "pairs");
  allow_only(is_short, options.orientation.has_value(),
             {"AlignOptions::orientation", "an orientation"}, "pairs");
  if (options.one_to_one && options.secondary > 0) {
    throw UsageError(
        fmt::format("{} allows no secondary alignments; drop one of the two", kOneToOne.name()));
  }
}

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
