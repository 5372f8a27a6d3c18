#pragma once

#include <cstdint>

#include "construct/sample/sample.h"
#include "extmem/item_source.h"

namespace exsa {

/// The sample of a text, once it is ranked.
struct RankedSample {
  File marks;
  File ranks;
  std::uint64_t size;
};

/// One item for each suffix. The tie of a full key is the rank of the sample that it picked, so
/// the items sort exactly as the suffixes do.
ItemSource suffix_items(const ChunkedText& chunks, const RankedSample& sample,
                        std::uint64_t suffix_count, MemoryBudget& budget);

}  // namespace exsa
