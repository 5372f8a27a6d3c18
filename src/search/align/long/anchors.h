#pragma once

#include <cstdint>

#include "extmem/merge/shared_sorter.h"
#include "index/access/index_access.h"
#include "search/align/long/preset.h"
#include "search/mems/query_batch.h"

namespace exsa {

/// The middle of a seed's exact match.
struct SeedMatch {
  std::uint64_t query;        ///< In the batch's text.
  std::uint64_t is_frequent;  ///< It is then one sample of all the occurrences.
  std::uint64_t target;       ///< On the TargetAxis.
};
using SeedMatches = SharedSorter<SeedMatch>;

FieldBits<SeedMatch> seed_match_bits(const QueryBatch& batch, const IndexShape& shape);

/// Looks up evenly spaced seeds of the queries that lie at `positions` of the batch.
///
/// I/O: One round of Lookups, with a look-up for each seed and each strand that the index lacks.
void match_seeds(IndexAccess& access, const QueryBatch& batch, Span positions,
                 const LongPreset& preset, SeedMatches& matches, const Progress& progress);

}  // namespace exsa
