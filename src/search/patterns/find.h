#pragma once

#include "exsa/search.h"
#include "extmem/workspace.h"
#include "index/catalog.h"
#include "search/patterns/pattern_source.h"
#include "search/reads/result_sink.h"

namespace exsa {

struct PatternOccurrence {
  const QueryView& pattern;
  Locus locus;
};

struct PatternTally {
  const QueryView& pattern;
  std::uint64_t count;
};

// Both hand over their results in the order of the patterns. For I/O and memory, see `run_queries`.

void locate_patterns(const StoredIndex& index, PatternSource& patterns, const FindOptions& options,
                     ResultSink<PatternOccurrence>& sink, Workspace& workspace);
void count_patterns(const StoredIndex& index, PatternSource& patterns, const FindOptions& options,
                    ResultSink<PatternTally>& sink, Workspace& workspace);

}  // namespace exsa
