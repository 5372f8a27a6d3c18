#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "search/batches/results.h"
#include "search/hits/hit_list.h"
#include "search/reads/record_finder.h"
#include "text/text_reader.h"

namespace exsa {

/// One thread's way from hits to output.
class Reporter {
 public:
  virtual ~Reporter() = default;

  /// Reports one query, or the two of a pair, from its sorted hits.
  virtual void report(std::span<const QueryView> queries, std::span<HitList> hits,
                      Results& results) = 0;
  /// Gives results their last form, before the thread waits for its turn to write them.
  virtual void seal(std::string& /*bytes*/) {}
};

/// What differs between the commands that search for the hits of queries.
struct HitSearch {
  SearchRules rules;  ///< For a query that stands alone.
  /// For each mate, if there can be pairs. They differ from `rules` only in which hits are needed.
  std::optional<SearchRules> pair_rules;
  std::uint64_t reporter_memory = 0;
  std::uint64_t reporter_buffers = 0;  ///< What a reporter charges to the budget itself.
  std::uint64_t longest_query = 0;
  /// The memory that reading, searching and reporting take for each letter of a long query.
  std::uint64_t bytes_per_long_letter = 0;

  /// As those of a ReadJob.
  std::function<bool(ReadBatch&)> read;
  std::function<double()> share_read;
  std::function<std::unique_ptr<Reporter>(RecordFinder&, TextReader&)> make_reporter;
  /// Calls come one at a time, in the order of the queries.
  std::function<void(std::string_view)> write;
};

/// Answers all the queries. For the routes, see IndexAccess and ReadJob.
void search_hits(const StoredIndex& index, const HitSearch& search, Workspace& workspace);

}  // namespace exsa
