#pragma once

#include <functional>

#include "analysis/matches/match.h"
#include "exsa/common.h"
#include "util/progress.h"

namespace exsa {

// The calls of exsa/common.h, within a workspace that the caller shares among several analyses.

void find_common(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                 const Progress& progress, const MatchRowVisitor& visit);

/// I/O: One `walk_matches`.
void common_profile(const StoredIndex& index, const ProfileOptions& options, Workspace& workspace,
                    const Progress& progress,
                    const std::function<void(const ProfilePoint&)>& visit);

/// See `list_pair_lengths`.
void common_matrix(const StoredIndex& index, const MatrixOptions& options, Workspace& workspace,
                   const Progress& progress, const std::function<void(const PairLength&)>& visit);

}  // namespace exsa
