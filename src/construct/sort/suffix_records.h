#pragma once

#include <cstdint>

#include "construct/sample/sample.h"
#include "extmem/record_source.h"

namespace exsa {

/// The sample of a text, once it is ranked.
struct RankedSample {
  File marks;
  File ranks;
  std::uint64_t size;
};

/// One record for each suffix. The tie of a full key is the rank of the sample that it picked, so
/// the records sort exactly as the suffixes do.
RecordSource suffix_records(const ChunkedText& chunks, const RankedSample& sample,
                            std::uint64_t suffix_count, MemoryBudget& budget);

}  // namespace exsa
