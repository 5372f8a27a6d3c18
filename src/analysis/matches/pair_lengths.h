#pragma once

#include <cstdint>
#include <functional>

#include "analysis/matches/genome_choice.h"

namespace exsa {

/// The length of the longest string that two genomes share.
struct PairLength {
  std::uint64_t first_genome;
  std::uint64_t second_genome;
  std::uint64_t length;
};

/// Lists each pair of members once, in ascending order of the first genome and then the second.
///
/// Two suffixes are compared only if the letters before them differ, and only while they share
/// more than the one's genome does so far with its worst partner of the other's size. Among related
/// genomes, the work thus follows their differences and not their length.
///
/// I/O:    One pass for what all genomes share, and Candidates for each band of pairs that fits.
/// Memory: 4 bytes for each pair of a band, and 24 bytes for each genome and letter.
void list_pair_lengths(const StoredIndex& index, Workspace& workspace, const GenomeChoice& genomes,
                       const std::function<void(const PairLength&)>& visit);

}  // namespace exsa
