#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "analysis/scan/settings.h"
#include "util/bits.h"

namespace exsa {

/// Bounds on how often a string occurs.
struct CountRange {
  std::uint64_t least = 1;
  std::uint64_t most = kAllOnes;

  bool contains(std::uint64_t count) const { return least <= count && count <= most; }
};

/// The range of the options `min_count` and `max_count`, for strings that occur at least `least`
/// times. Throws UsageError if it is empty.
inline CountRange checked_counts(std::uint64_t least, std::uint64_t min_count,
                                 std::optional<std::uint64_t> max_count) {
  constexpr Setting kMaxCount{.field = "options.max_count", .flag = "--max-count"};
  const CountRange counts{.least = std::max(least, min_count),
                          .most = max_count.value_or(kAllOnes)};
  require_at_least(kMaxCount, counts.most, counts.least);
  return counts;
}

}  // namespace exsa
