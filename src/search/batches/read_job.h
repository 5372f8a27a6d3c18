#pragma once

#include <cstdint>
#include <optional>

#include "search/batches/batch_job.h"
#include "search/batches/stored_reads.h"

namespace exsa {

/// The BatchJob for reads or patterns, which are short enough to pass through memory as
/// ReadBatches. They stream through if the index fits in memory. So do the first few if it does
/// not, and then the rest are stored.
class ReadJob : public BatchJob {
 public:
  /// Answers all reads in their order.
  void run();

 protected:
  using BatchJob::BatchJob;

  /// Adds the next query or pair, if there is one, or more and then closes the batch.
  /// Calls come one at a time.
  virtual bool read(ReadBatch& batch) = 0;
  /// About how many keys a query is looked up by.
  virtual std::uint64_t lookups_per_query() const = 0;
  /// Searches for stored reads by sweeps, and keeps what it finds, as for BatchFindings.
  virtual void sweep(StoredReads& reads, const Progress& progress) = 0;
  /// Writes the results of these batches, with `run_batches`. If they have just been swept, it uses
  /// those findings, and otherwise searches for each read as it comes.
  virtual void answer_reads(const ReadBatchSource& source) = 0;

 private:
  std::uint64_t store(std::uint64_t bytes) final;
  void search(Span units, const Progress& progress) final;
  void answer(Span units, const Progress& progress) final;

  bool fill(ReadBatch& batch, std::uint64_t bytes);
  bool fill_and_report(ReadBatch& batch, std::uint64_t bytes);
  bool fill_while_pages_are_cheap(ReadBatch& batch);

  std::optional<StoredReads> stored_;
  std::optional<ReadBatch> postponed_;  ///< Read, but too costly for single pages.
  std::uint64_t queries_ = 0;
  bool has_ended_ = false;
};

}  // namespace exsa
