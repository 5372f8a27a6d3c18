#pragma once

#include <cstdint>

#include "construct/job/checkpoint.h"
#include "construct/tuning.h"

namespace exsa {

/// How much disk a build takes, and how large its passes may be. See docs/performance.md.
struct DiskPlan {
  std::uint64_t pass_items;  ///< For the sorts of samples and of suffixes.
  std::uint64_t fill_ranks;  ///< For each part of the LCP array.
  std::uint64_t scratch_bytes;
  std::uint64_t index_bytes;
};

/// Throws UsageError, with the least value that works, if `max_disk` is too small. Zero is no
/// limit.
DiskPlan plan_disk(const Checkpoint& checkpoint, std::uint64_t max_disk, const Tuning& tuning);

}  // namespace exsa
