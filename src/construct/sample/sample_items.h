#pragma once

#include <cstdint>

#include "construct/sample/sample.h"
#include "extmem/item_source.h"

namespace exsa {

/// One item for each sample, with its number in the place of a position. Samples with the same
/// full key and tie get one name, and are told apart by the `rank` phase.
ItemSource sample_items(const ChunkedText& chunks, Sampling sampling, const File& marks,
                        std::uint64_t sample_count, MemoryBudget& budget);

}  // namespace exsa
