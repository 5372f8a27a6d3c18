#pragma once

#include "exsa/search.h"
#include "extmem/memory/workspace.h"
#include "index/catalog.h"
#include "search/patterns/pattern_source.h"
#include "search/reads/result_sink.h"

namespace exsa {

struct PatternOccurrence {
  const QueryView& pattern;
  Locus locus;
  unsigned mismatches;
};

struct PatternTally {
  const QueryView& pattern;
  std::uint64_t count;
};

/// A pattern's tallies ascend by genome, and end with the last. They may skip genomes in which it
/// does not occur, but no more than kMostSkipped in a row.
struct PatternInGenome {
  static constexpr std::uint64_t kMostSkipped = 1024;  ///< This bounds the bytes of one result.

  const QueryView& pattern;
  std::uint64_t genome;
  std::uint64_t count;
};

/// Hands over the results in the order of the patterns, as one of the three types above. For I/O
/// and memory, see `search_hits`.
template <class Result>
void search_patterns(const StoredIndex& index, PatternSource& patterns, ResultSink<Result>& sink,
                     Workspace& workspace);

}  // namespace exsa
