#pragma once

#include "construct/job/builder.h"
#include "support/collection.h"

namespace exsa::test {

/// A few thousand positions then take many chunks, buckets, passes, runs and merge levels.
inline constexpr Tuning kShrunk{.chunk_positions = 128,
                                .splitter_stride = 32,
                                .least_pass_items = 1500,
                                .segment_samples = 64,
                                .largest_buffer = 8 * kKiB,
                                .least_limit_to_recycle = 0};

/// Copies of one ancestor, each with up to `changes` of its own.
inline Collection strains_of(std::mt19937_64& random, std::size_t count, std::size_t length,
                             std::size_t changes) {
  Collection strains(count, {random_sequence(random, length)});
  for (auto& strain : strains) {
    for (std::size_t left = random() % (changes + 1); left > 0; --left) {
      strain[0].replace(random() % strain[0].size(), random() % 2,
                        random_sequence(random, random() % 3, "ACGTACGTN"));
    }
  }
  return strains;
}

}  // namespace exsa::test
