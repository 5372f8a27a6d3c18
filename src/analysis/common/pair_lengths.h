#pragma once

#include <cstdint>
#include <functional>

#include "analysis/matches/genome_choice.h"
#include "exsa/common.h"
#include "util/progress.h"

namespace exsa {

/// Lists each pair of members once, in ascending order of the first genome and then the second.
///
/// The longest string that two genomes share is a maximal match, so two suffixes are compared only
/// if the letters before them differ. They must also share more than a floor: the shortest length
/// so far among the pairs that they could improve. Among related genomes, the work thus follows
/// their differences and not their length.
///
/// I/O:    One pass for what all genomes share, DiverseClusters, and Candidates for each band of
///         pairs that fits.
/// Memory: 4 bytes for each pair of a band, and 24 bytes for each genome and letter.
void list_pair_lengths(const StoredIndex& index, Workspace& workspace, const GenomeChoice& genomes,
                       const Progress& progress,
                       const std::function<void(const PairLength&)>& visit);

}  // namespace exsa
