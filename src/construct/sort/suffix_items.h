#pragma once

#include <cstdint>
#include <optional>

#include "construct/sample/ranked_sample.h"
#include "extmem/distribute/item_source.h"

namespace exsa {

/// One item for each suffix. The tie of a full key is the rank of the sample that it picked, so
/// the items sort exactly as the suffixes do.
///
/// With `run_lengths`, a suffix that picks a follower has no item: the one that picks the head of
/// the run stands for it.
ItemSource suffix_items(const RankedSample& sample, const std::optional<File>& run_lengths,
                        std::uint64_t suffix_count, MemoryBudget& budget);

}  // namespace exsa
