#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "analysis/matches/match.h"
#include "util/progress.h"

namespace exsa {

/// A number that threads share, and that only grows.
class RisingBound {
 public:
  std::uint64_t get() const { return std::atomic_ref(value_).load(std::memory_order_relaxed); }

  void raise_to(std::uint64_t value) {
    for (std::uint64_t old = get();
         old < value && !std::atomic_ref(value_).compare_exchange_weak(old, value);) {
    }
  }

 private:
  mutable std::uint64_t value_ = 0;  // Not std::atomic, which could not be an item of a Buffer.
};

/// Shows `visit`, on several threads, every match that reaches `least_length`, which `visit` may
/// raise. The higher that gets, the more of the suffix array is skipped. It may leave out a match
/// that one letter extends to the left, in all its occurrences, to another match.
///
/// I/O:    One read of the LCP array, and of the suffix array where clusters are large enough;
///         for a filter with genomes, DiverseClusters too.
/// Memory: A MatchWalker and a ClusterSieve for each thread; threads are dropped to fit.
void walk_matches(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  RisingBound& least_length, const Progress& progress,
                  const std::function<void(const Match&)>& visit);

/// Lists the longest strings that pass the filter. They need no test for maximality.
void list_longest(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  const Progress& progress, const MatchRowVisitor& visit);

}  // namespace exsa
