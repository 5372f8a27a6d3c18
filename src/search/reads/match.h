#pragma once

#include "exsa/search.h"
#include "extmem/memory/workspace.h"
#include "index/stored_index.h"
#include "search/reads/alignment.h"
#include "search/reads/read_source.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Throws UsageError for an index of which SAM cannot speak.
void check_holds_dna(const StoredIndex& index);
/// Throws UsageError unless the options of the search, and the index, can work.
void check_match_options(const StoredIndex& index, const MatchOptions& options);

/// Matches all reads of the source, and gives their alignments to the sink in input order.
/// For I/O and memory, see `search_hits`.
MatchSummary match_to_sink(const StoredIndex& index, const MatchOptions& options,
                           ReadSource& source, ResultSink<Alignment>& sink, Workspace& workspace);

}  // namespace exsa
