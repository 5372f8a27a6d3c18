#pragma once

#include <functional>

#include "exsa/distances.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// The call of exsa/distances.h, within a workspace that the caller shares among several analyses.
///
/// A cluster at depth k is a k-mer, and its suffixes tell which genomes have it. The k-mers are
/// counted by their sets of genomes, and only then is each set added to its pairs.
///
/// I/O:    One read of the arrays. The GenomeSets are read once for each band of pairs and thread.
/// Memory: About 24 bytes for each genome, and again for each thread. The rest is for the sets,
///         and then for a band of rows at 4 bytes a pair.
void find_distances(const StoredIndex& index, const DistanceOptions& options, Workspace& workspace,
                    const Progress& progress,
                    const std::function<void(const PairDistance&)>& visit);

}  // namespace exsa
