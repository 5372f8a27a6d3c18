#pragma once

#include "construct/job/builder.h"

namespace exsa::test {

/// A few thousand positions then take many chunks, buckets, passes, runs and merge levels.
inline constexpr Tuning kShrunk{.chunk_positions = 128,
                                .splitter_stride = 32,
                                .least_pass_items = 1500,
                                .largest_buffer = 8 * kKiB};

}  // namespace exsa::test
