#include "search/patterns/pcr_summary.h"

#include <fmt/format.h>

#include "search/patterns/primer_source.h"
#include "util/setting.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::size_t kMostReasons = 100;
constexpr Setting kProductLengthSetting{.field = "PcrOptions::max_length", .flag = "--max-length"};

std::string reason_for(std::span<const QueryView> primers, const FailedPair& failure) {
  const auto [forward_sites, reverse_sites] = failure.sites;
  const std::string_view mismatches = kPrimerMismatchesSetting.name();
  if (forward_sites == 0 && reverse_sites == 0) {
    return fmt::format("neither primer has a site; allow more mismatches with {}", mismatches);
  }
  if (forward_sites == 0 || reverse_sites == 0) {
    return fmt::format("the {} primer {} has no site; allow more mismatches with {}",
                       forward_sites == 0 ? "forward" : "reverse",
                       in_quotes(primers[forward_sites == 0 ? 0 : 1].sequence), mismatches);
  }
  if (failure.shortest_product != kAllOnes) {
    return fmt::format("the shortest would have {} bases; allow it with {}",
                       format_count(failure.shortest_product),
                       kProductLengthSetting.with(std::to_string(failure.shortest_product)));
  }
  return "both primers have sites, but none that face each other in one record; check that both "
         "are given from 5' to 3'";
}

}  // namespace

void PcrSummary::add(std::span<const QueryView> primers, const FailedPair& failure) {
  const std::uint64_t place = primers[0].number;
  const std::lock_guard lock(mutex_);
  ++failed_pairs_;
  if (reasons_.size() == kMostReasons) {
    if (reasons_.rbegin()->first < place) return;
    reasons_.erase(std::prev(reasons_.end()));
  }
  reasons_[place] = fmt::format("pair {} gave no product: {}", in_quotes(primers[0].name),
                                reason_for(primers, failure));
}

void PcrSummary::report(std::uint64_t pair_count, Monitor& monitor) const {
  for (const auto& [place, reason] : reasons_) monitor.notice(reason);
  if (failed_pairs_ == 0 || pair_count == 1) return;
  monitor.notice(fmt::format(
      "{} of {} pairs gave no product{}", format_count(failed_pairs_), format_count(pair_count),
      failed_pairs_ > kMostReasons ? fmt::format("; the first {} are listed", kMostReasons) : ""));
}

}  // namespace exsa
