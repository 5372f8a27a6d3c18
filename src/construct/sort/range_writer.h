#pragma once

#include <cstdint>

#include "construct/lcp_packing.h"
#include "construct/sample/sample.h"
#include "construct/sort/array_files.h"
#include "construct/sort/pending_arrays.h"
#include "extmem/distribute/sorted_range.h"

namespace exsa {

/// The entries of the prefix table that a range of items writes: those whose prefix, padded with
/// zeros, lies within its bounds. The last entry, which counts all suffixes, goes with the last
/// range.
Span prefix_slots(const Bounds& bounds, std::uint64_t prefix_bits);

/// Consumers that turn sorted suffix items into the prefix table, and into PendingArrays with the
/// packed LCPs that the keys show. They write the suffix array too, unless followers leave gaps in
/// it.
///
/// Neighbours with the same full key are "tied", and pick samples at the same distance. So they
/// part as those samples do, that many letters later, which becomes a question. So do the positions
/// and packed LCPs of an item's followers.
///
/// I/O:    Into PendingArrays, a byte for each item and 10 for each question.
Consumers range_writers(const SampledText& text, const IndexShape& shape, ArrayFiles& files,
                        PendingArrays& pending, Workspace& workspace);

}  // namespace exsa
