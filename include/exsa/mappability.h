#pragma once

#include <cstdint>
#include <functional>

#include "exsa/index.h"
#include "exsa/resources.h"

// Tracks of how unique each position is. They count all strands that are indexed, so a palindrome
// is never unique on two. Runs come by record and start, one at a time, from any thread.

namespace exsa {

/// Consecutive positions of a record that have the same value; as many as there are.
struct TrackRun {
  std::uint64_t record = 0;
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::uint64_t value = 0;

  bool operator==(const TrackRun&) const = default;
};

inline constexpr unsigned kMostKmerMismatches = 4;

struct MappabilityOptions {
  std::uint64_t k = 0;
  /// Up to kMostKmerMismatches, in DNA. With any, k must be greater, and at most 10,000.
  unsigned mismatches = 0;
};

/// How often the k-mer at each position occurs, with up to so many mismatches; its mappability is 1
/// over that. Positions that start no k-mer are left out.
void kmer_count_track(const Index& index, const MappabilityOptions& options,
                      const std::function<void(const TrackRun&)>& visit,
                      const Resources& resources = {});

/// The length of the shortest string at each position that occurs only there. Positions that reach
/// a break first are left out.
void shortest_unique_track(const Index& index, const std::function<void(const TrackRun&)>& visit,
                           const Resources& resources = {});

}  // namespace exsa
