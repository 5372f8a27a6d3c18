#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

struct DistanceOptions {
  std::uint64_t k = 21;
  std::vector<std::string> genomes;  ///< If empty, all.
  /// Asks for each genome with every genome, itself too, instead of each pair once.
  bool square = false;
};

/// How close two genomes are, by exact counts of their distinct k-mers. On a both-strand index, a
/// k-mer and its reverse complement are one.
struct PairDistance {
  std::uint64_t first_genome = 0;
  std::uint64_t second_genome = 0;
  std::uint64_t shared = 0;
  std::uint64_t first_kmers = 0;
  std::uint64_t second_kmers = 0;
  double jaccard = 0;  ///< The shared k-mers over those of either genome.
  /// The Mash distance, which estimates the share of bases that differ. It is at most 1, as for
  /// two genomes that share nothing.
  double distance = 0;

  bool operator==(const PairDistance&) const = default;
};

/// Lists the pairs in ascending order of the first genome and then of the second, on the calling
/// thread. An unknown name, or fewer than two genomes, is a UsageError.
void find_distances(const Index& index, const DistanceOptions& options,
                    const std::function<void(const PairDistance&)>& visit,
                    const Resources& resources = {});

}  // namespace exsa
