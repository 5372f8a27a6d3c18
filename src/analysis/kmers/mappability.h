#pragma once

#include <functional>

#include "exsa/mappability.h"
#include "index/stored_index.h"

namespace exsa {

using TrackVisitor = std::function<void(const TrackRun&)>;

// The calls of exsa/mappability.h, within a given workspace.
//
// I/O:    One read of the arrays, and a Scatter of the positions that have a value to place.
// Memory: Up to three quarters of what is left.
// With mismatches, see also `find_near_copies` and `count_by_kmer_table`.

void kmer_count_track(const StoredIndex& index, const MappabilityOptions& options,
                      Workspace& workspace, const Progress& progress, const TrackVisitor& visit);

void shortest_unique_track(const StoredIndex& index, Workspace& workspace, const Progress& progress,
                           const TrackVisitor& visit);

}  // namespace exsa
