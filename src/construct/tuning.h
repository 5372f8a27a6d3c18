#pragma once

#include <cstdint>

#include "util/bits.h"

namespace exsa {

/// Sizes that shape a build but not its result. Tests shrink them, so that small texts take the
/// paths of huge ones.
struct Tuning {
  /// The unit in which threads scan the text: a power of two from 2^7 to 2^15.
  std::uint64_t chunk_positions = 32 * kKiB;
  /// One item in so many is sorted ahead, to cut the keys into even ranges. A power of two, and
  /// at least 16.
  std::uint64_t splitter_stride = 2 * kKiB;
  /// Items are laid out as for a text of at least this length.
  std::uint64_t assumed_length = 0;
  /// Smaller sorts and rankings are not worth dividing for the sake of checkpoints.
  std::uint64_t least_pass_items = 16 * kMiB;
  /// No more of the sample's table is in memory at once.
  std::uint64_t segment_samples = kAllOnes;
  std::uint64_t largest_buffer = kAllOnes;
  /// Below this memory limit, the little that lies outside the budget needs the pages that are
  /// idle.
  std::uint64_t least_limit_to_recycle = 128 * kMiB;
  /// No disk is taken to have more free space than this.
  std::uint64_t free_disk_bytes = kAllOnes;
};

}  // namespace exsa
