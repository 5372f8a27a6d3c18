#pragma once

#include <cstdint>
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

/// What differs between the commands that search for queries.
class QueryJob {
 public:
  struct Needs {
    SearchRules rules;  ///< For a query that stands alone.
    /// For each mate, if there can be pairs. They differ from `rules` only in which hits are
    /// needed.
    std::optional<SearchRules> pair_rules;
    std::uint64_t reporter_memory = 0;
    std::uint64_t reporter_buffers = 0;  ///< What a reporter charges to the budget itself.
    std::uint64_t longest_query = 0;
    /// The memory that reading, searching and reporting take for each letter of a long query.
    std::uint64_t bytes_per_long_letter = 0;

    /// Rules that find all hits that either kind of query needs.
    SearchRules widest_rules() const;
  };

  virtual ~QueryJob() = default;

  virtual Needs needs() const = 0;
  /// Adds the next query or pair, if there is one. Calls come one at a time.
  virtual bool read(ReadBatch& batch) = 0;
  /// The share of the input that is read, or kUnknownShare. It is never called during `read`.
  virtual double share_read() const = 0;
  virtual std::unique_ptr<Reporter> make_reporter(RecordFinder& records, TextReader& text) = 0;
  /// Calls come one at a time, in the order of the queries.
  virtual void write(std::string_view bytes) = 0;
};

/// Answers all the queries of a job. For the routes, see IndexAccess and `answer_reads`.
void run_queries(const StoredIndex& index, QueryJob& job, Workspace& workspace);

}  // namespace exsa
