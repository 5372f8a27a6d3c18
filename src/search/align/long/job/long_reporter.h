#pragma once

#include <cstdint>
#include <string>

#include "search/align/long/job/alignment_store.h"
#include "search/batches/results.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// A query's rows of the AlignmentStore.
struct QueryRows {
  std::uint64_t query = 0;
  Span rows;
  std::uint64_t primary = 0;  ///< The one with the greatest merit, if there are any.
};

/// One thread's way from stored alignments to output.
class LongReporter final : private AlignmentContents {
 public:
  /// Its readers and the output that waits, without the encoder's memory and the carried tags.
  static constexpr std::uint64_t kMemory = 2560 * kKiB;

  LongReporter(const StoredIndex& index, const LongBatch& batch, const AlignmentStore& store,
               const ResultSink<LongAlignment>& sink, MemoryBudget& budget);

  ResultEncoder<LongAlignment>& encoder() { return *encoder_; }
  /// Gives the primary alignment first.
  void report(const QueryRows& query, Results& results);

 private:
  void report_row(const QueryRows& query, std::uint64_t row, LongAlignment alignment);
  void add_other_part(const StoredAlignment& part);

  void visit_steps(const StepVisitor& visit) override;
  std::string bases(Span offsets) override;
  std::string qualities(Span offsets) override;
  std::string reference(Span offsets) override;
  void make_room() override { results_->next_record(); }

  TargetAxis axis_;
  QueryBatch::Reader queries_;
  LongBatch::Reader extras_;
  AlignmentStore::Reader rows_;
  TextReader query_text_;
  TextReader reference_text_;
  RecordFinder records_;
  std::unique_ptr<ResultEncoder<LongAlignment>> encoder_;

  // Of the line that is being written.
  Results* results_ = nullptr;
  Span query_positions_;
  Span qualities_;
  StoredAlignment row_;
  std::string other_parts_;
};

}  // namespace exsa
