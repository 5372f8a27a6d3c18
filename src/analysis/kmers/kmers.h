#pragma once

#include <functional>

#include "exsa/kmers.h"
#include "index/stored_index.h"

namespace exsa {

/// The call of exsa/kmers.h, within a given workspace.
///
/// I/O:    Two reads of the arrays, in rounds that each read the text once. A round writes and
///         reads 14 bytes for each word of a k-mer, about two bytes a position in all.
/// Memory: Up to three quarters of what is left.
void list_kmers(const StoredIndex& index, const KmerOptions& options, Workspace& workspace,
                const Progress& progress, const std::function<void(const Kmer&)>& visit);

/// The same. It also holds a GenomeMap, and 8 bytes for each genome.
void list_kmers_by_genome(const StoredIndex& index, const KmerOptions& options,
                          Workspace& workspace, const Progress& progress,
                          const KmerByGenomeVisitor& visit);

}  // namespace exsa
