#pragma once

#include <string_view>

#include "exsa/align.h"
#include "search/reads/long_alignment.h"
#include "search/reads/read_source.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Sees each query in turn, and after it its alignments but for the secondary ones.
class AlignmentWatcher {
 public:
  virtual ~AlignmentWatcher() = default;

  virtual void see_query(std::string_view name, std::uint64_t length) = 0;
  /// `positions` are on the forward strand of the index's text.
  virtual void see_alignment(Span bases, Span positions, bool is_reverse) = 0;
};

struct LongOutputs {
  ResultSink<LongAlignment>& sink;
  bool has_qualities;
  AlignmentWatcher* watcher;  ///< It may be null.
};

/// Aligns long reads or assemblies, a batch at a time:
///
/// 1. Seeds are looked up, and their matches sorted by query (anchors.h).
/// 2. The threads take chunks of queries in turn, and chain and align them (ChunkAligner).
/// 3. The alignments are joined across chunks (AlignmentStore), and perhaps made one-to-one.
/// 4. The threads encode them (LongReporter).
///
/// I/O:    One round of Lookups for each batch, and the text under each alignment.
/// Memory: A sorter, and ChunkAligner::kMemory for each thread, whatever the queries' lengths.
AlignSummary align_long_queries(const StoredIndex& index, const AlignOptions& options,
                                QueryKind kind, ReadSource& source, const LongOutputs& outputs,
                                Workspace& workspace);

}  // namespace exsa
