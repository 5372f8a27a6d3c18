#pragma once

#include <cstdint>

#include "analysis/matches/match.h"
#include "util/progress.h"

namespace exsa {

enum class Maximality {
  maximal,       ///< No letter on either side extends all occurrences.
  supermaximal,  ///< No letter on either side extends two occurrences.
};

/// Lists the maximal strings of at least `least_length` (1 or more) letters that pass the filter.
/// It gathers Candidates from the DiverseClusters, walks their intervals, and sorts the matches in
/// a MatchTable.
void list_maximal(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  std::uint64_t least_length, Maximality maximality, const Progress& progress,
                  const MatchRowVisitor& visit);

}  // namespace exsa
