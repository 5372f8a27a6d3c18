#pragma once

#include <cstdint>
#include <optional>

#include "analysis/matches/match.h"

namespace exsa {

struct RepeatQuery {
  /// Asks for all maximal repeats of at least this length, instead of the longest repeats.
  std::optional<std::uint64_t> min_length;
  /// Asks for the supermaximal repeats: of any length, unless `min_length` is given.
  bool supermaximal = false;
  CountRange occurrences;  ///< A repeat has at least two, whatever this says.
};

void find_repeats(const StoredIndex& index, const RepeatQuery& query, Workspace& workspace,
                  const OccurrenceVisitor& visit);

}  // namespace exsa
