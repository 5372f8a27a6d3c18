#pragma once

#include <cstdint>

#include "construct/sample/sample.h"
#include "extmem/distribute/item_source.h"

namespace exsa {

/// One item for each sample, with its number in the place of a position. Samples with the same
/// full key and tie get one name, and are told apart by the `rank` phase. The tie of a full key is
/// its length, unless the key is a tandem repeat: then it is greater.
ItemSource sample_items(const SampledText& text, MemoryBudget& budget);

}  // namespace exsa
