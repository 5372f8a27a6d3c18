#pragma once

#include <cstdint>

#include "construct/sample/sample.h"
#include "extmem/record_source.h"

namespace exsa {

/// One record for each sample, with its number in the place of a position. Records that agree in
/// a full key and in the tie are not told apart yet.
RecordSource sample_records(const ChunkedText& chunks, Sampling sampling, const File& marks,
                            std::uint64_t sample_count, MemoryBudget& budget);

}  // namespace exsa
