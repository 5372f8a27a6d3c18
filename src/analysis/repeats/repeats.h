#pragma once

#include "analysis/matches/match.h"
#include "exsa/repeats.h"
#include "util/progress.h"

namespace exsa {

/// The call of exsa/repeats.h, within a workspace that the caller shares among several analyses.
void find_repeats(const StoredIndex& index, const RepeatOptions& options, Workspace& workspace,
                  const Progress& progress, const MatchRowVisitor& visit);

}  // namespace exsa
