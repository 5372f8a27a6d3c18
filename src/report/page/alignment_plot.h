#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/output.h"
#include "index/stored_index.h"
#include "search/align/long/job/long_job.h"

namespace exsa {

/// A dot plot of all queries, one after the other, against all records.
///
/// Memory: 1 MiB, as it keeps only the longest alignments and queries.
class AlignmentPlot final : public AlignmentWatcher {
 public:
  AlignmentPlot(const StoredIndex& index, MemoryBudget& budget);

  void see_query(std::string_view name, std::uint64_t length) override;
  void see_alignment(Span bases, Span positions, bool is_reverse) override;

  /// Writes an SVG file.
  void draw(Output& output);

 private:
  struct Stroke {
    Span queries;
    Span positions;
    bool is_reverse;

    std::uint64_t size() const { return queries.size(); }
  };
  struct NamedSpan {
    std::string name;
    Span span;

    std::uint64_t size() const { return span.size(); }
  };

  void draw_sequences(Output& output, bool are_queries, double total);

  const StoredIndex& index_;
  MemoryBudget& budget_;
  MemoryLease lease_;
  Span latest_query_;
  // Heaps with the shortest on top.
  std::vector<Stroke> strokes_;
  std::vector<NamedSpan> queries_;
  std::vector<NamedSpan> records_;
};

}  // namespace exsa
