#pragma once

#include "analysis/matches/match.h"
#include "exsa/common.h"
#include "util/progress.h"

namespace exsa {

/// The call of exsa/common.h, within a workspace that the caller shares among several analyses.
///
/// Multi-MUMs are numbered along the first genome, so a block is a run of numbers. A sort of all
/// their sites shows, for each genome, where two successive numbers are not close neighbours. The
/// blocks are what lies between those cuts.
///
/// I/O:    A `find_common`; then its rows are sorted once, and written and read once more.
/// Memory: Its match_shares, and 24 bytes for each genome.
void find_blocks(const StoredIndex& index, const BlockOptions& options, Workspace& workspace,
                 const Progress& progress, const MatchRowVisitor& visit);

}  // namespace exsa
