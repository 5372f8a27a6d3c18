#pragma once

#include <cstdint>

#include "analysis/distances/genome_sets.h"
#include "analysis/matches/genome_choice.h"
#include "util/progress.h"

namespace exsa {

/// A member of a GenomeChoice.
struct CountedGenome {
  std::uint64_t genome;
  std::uint64_t kmers;  ///< Distinct ones.
};

/// Counts the k-mers of each member, and adds those that several have to `sets`. There the members
/// go by their places in the result.
///
/// I/O:    One read of the LCP array and the breaks, and of the suffix array where it has clusters.
/// Memory: 24 bytes for each member and thread, and a GenomeSets::Table for each thread.
Buffer<CountedGenome> take_kmer_census(const StoredIndex& index, const GenomeChoice& genomes,
                                       std::uint64_t k, Workspace& workspace,
                                       const Progress& progress, GenomeSets& sets);

}  // namespace exsa
