#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "exsa/align.h"
#include "index/stored_index.h"
#include "search/align/long/edit_path.h"

namespace exsa {

/// All that depends on the kind of a long query.
struct LongPreset {
  /// Throws UsageError for scores that the kernel cannot hold.
  LongPreset(QueryKind kind, const IndexShape& shape, const AlignOptions& options);

  /// Between the seeds of one query. A short one needs them closer to get enough.
  std::uint64_t stride_for(std::uint64_t query_length) const;

  PathScores scores{};
  std::int64_t least_merit = 0;  ///< To be reported.
  std::uint64_t seed_length = 0;
  std::uint64_t stride = 0;
  std::uint64_t most_copies = 0;  ///< A seed with more on one strand is frequent.
  /// A shorter insertion stays one, even if its bases align elsewhere.
  std::int64_t shortest_move = 0;
  int quality_per_difference = 0;  ///< What each mismatch that a rival has more adds to MAPQ.
  std::uint64_t secondary;
};

/// Tells long reads by how many of their words the index has, from the first queries of the input.
QueryKind kind_of_long_reads(const StoredIndex& index, std::span<const std::string_view> reads,
                             MemoryBudget& budget);

}  // namespace exsa
