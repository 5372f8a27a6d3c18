#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "exsa/mems.h"
#include "index/stored_index.h"
#include "search/mems/query_batch.h"

namespace exsa {

struct QuerySource {
  /// Adds the next query to the batch, or returns false if there is none.
  std::function<bool(QueryBatch&)> add_next;
  /// From 0 to 1, or kUnknownShare.
  std::function<double()> share_read;
};

/// One strand of one query.
struct QueryStrand {
  std::uint64_t query;
  std::string_view name;
  std::uint64_t length;
  bool reverse;
};

/// Hears of each strand that was searched, and then of its matches.
struct MemReceiver {
  std::function<void(const QueryStrand&)> begin;
  std::function<void(const Mem&)> add;
};

/// Hears of each query, and then of its positions: a match from any of `starts` runs up to `end`,
/// and there is none from a start after that.
struct StatisticsReceiver {
  std::function<void(const QueryStrand&)> begin;
  std::function<void(Span starts, std::uint64_t end)> add;
};

/// As `find_mems` and `find_matching_statistics`, for any number of queries of any length.
void match_queries(const StoredIndex& index, const QuerySource& source, const MemOptions& options,
                   Workspace& workspace, const MemReceiver& receiver);
void measure_queries(const StoredIndex& index, const QuerySource& source, bool forward_only,
                     Workspace& workspace, const StatisticsReceiver& receiver);

}  // namespace exsa
