#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "search/align/shared/placement.h"

namespace exsa {

/// How much of the text a read's seeds have searched. Each mask is a ReadRange::coverage, as the
/// parts of a split read may fare differently.
struct SeedRecord {
  std::uint64_t tiled = 0;       ///< By the seeds of the first round,
  std::uint64_t frequent = 0;    ///< and by those of them that had too many occurrences.
  std::uint64_t repetitive = 0;  ///< By any seed that had too many for all to be used.
  std::uint64_t crowded = 0;     ///< By candidates that were too many for all to be tried.
  bool is_reseeded = false;      ///< It has had a second round.
};

/// All that is known of a read between two steps.
struct ReadState {
  static constexpr std::size_t kMostPlacements = 64;  ///< A bit for each fits in a word.

  /// Keeps the best of each set of placements that share a diagonal, and then the best
  /// kMostPlacements, in the order of strand and position.
  void tidy();
  /// Equally good places draw lots, a hash of the read and the place, and the highest wins.
  std::uint64_t tie_breaker(std::int64_t position) const {
    std::uint64_t mixed = (static_cast<std::uint64_t>(position) ^ hash) * 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
    return mixed ^ mixed >> 32;
  }
  bool prefers(const Placement& one, const Placement& other) const {
    if (one.net_score != other.net_score) return one.net_score > other.net_score;
    return tie_breaker(one.five_prime_end(length)) > tie_breaker(other.five_prime_end(length));
  }
  /// Null if there is none.
  const Placement* best() const;

  std::vector<Placement> placements;
  std::string_view bases;  ///< As they were sequenced.
  std::uint64_t hash = 0;
  int length = 0;
  SeedRecord seeds;

 private:
  void keep_best();
};

/// A single read or the two mates of a pair, by their numbers in a batch.
struct Fragment {
  std::uint32_t first;
  std::uint32_t count;

  bool is_pair() const { return count == 2; }
};

}  // namespace exsa
