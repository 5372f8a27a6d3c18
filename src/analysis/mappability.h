#pragma once

#include <cstdint>
#include <functional>

#include "index/catalog.h"

namespace exsa {

/// Consecutive forward positions of one record that have the same value; as many as there are.
struct TrackRun {
  Span positions;
  std::uint64_t value;
};

/// Takes runs in ascending order, one at a time, but not always on the same thread.
using TrackVisitor = std::function<void(const TrackRun&)>;

// Both tracks count all strands that are indexed, so a palindrome is never unique on two.
//
// I/O:    One read of the arrays, and a Scatter of the positions that have a value to place.
// Memory: Up to three quarters of what is left.

/// How often the k-mer at each position occurs. Positions that start no k-mer are left out.
void kmer_count_track(const StoredIndex& index, std::uint64_t k, Workspace& workspace,
                      const TrackVisitor& visit);

/// The length of the shortest string at each position that occurs only there. Positions that reach
/// a break first are left out.
void shortest_unique_track(const StoredIndex& index, Workspace& workspace,
                           const TrackVisitor& visit);

}  // namespace exsa
