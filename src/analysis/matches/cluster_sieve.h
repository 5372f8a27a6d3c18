#pragma once

#include <cstdint>

#include "analysis/matches/genome_tally.h"
#include "analysis/matches/match.h"
#include "analysis/scan/rank_reader.h"

namespace exsa {

/// Tells whether a cluster has enough genomes to hold a match, at a fraction of the cost of
/// walking its intervals. Most clusters are repeats within one genome, and fail.
class ClusterSieve {
 public:
  static std::uint64_t memory_for(const IndexShape& shape, const MatchFilter& filter) {
    return filter.genomes != nullptr ? GenomeTally::memory_for(shape) : 0;
  }

  ClusterSieve(const IndexShape& shape, MemoryBudget& budget, const MatchFilter& filter)
      : filter_(filter),
        seen_in_(budget, filter.genomes != nullptr ? shape.genome_count() : 0, shape.suffix_count) {
  }

  bool passes(RankReader& reader, Span cluster) {
    ++cluster_number_;
    std::uint64_t missing = filter_.least_genomes;
    for (Rank rank = cluster.begin; missing > 0 && missing <= cluster.end - rank; ++rank) {
      const std::uint64_t genome = filter_.genomes->genome_at(reader.position(rank));
      const bool is_new = seen_in_[genome] != cluster_number_;
      missing -= filter_.genomes->role(genome) == GenomeChoice::Role::member ? is_new : false;
      seen_in_.set(genome, cluster_number_);
    }
    return missing == 0;
  }

 private:
  MatchFilter filter_;
  CompactArray seen_in_;  ///< The number of the latest cluster that had each genome.
  std::uint64_t cluster_number_ = 0;
};

}  // namespace exsa
