#pragma once

#include <cstdint>
#include <vector>

#include "index/stored_index.h"

namespace exsa {

/// Positions count on all strands that are indexed, as in the mappability track.
struct UniquenessPoint {
  std::uint64_t k = 0;
  std::uint64_t positions = 0;  ///< Those that start a k-mer.
  std::uint64_t repeated = 0;   ///< Those whose k-mer starts at another position too.
};

/// A point for each k up to 32, and then for steps of a sixteenth. They end at the first k that has
/// no repeat, or before the first that has no k-mer.
///
/// I/O:    One read of the LCP array and the breaks.
/// Memory: An LcpReader for each thread.
std::vector<UniquenessPoint> measure_uniqueness(const StoredIndex& index, Workspace& workspace,
                                                const Progress& progress);

}  // namespace exsa
