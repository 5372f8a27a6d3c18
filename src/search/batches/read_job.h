#pragma once

#include <cstdint>

#include "index/access/index_access.h"
#include "search/batches/stored_reads.h"

namespace exsa {

/// Work on reads or patterns that are short enough to pass through memory as ReadBatches.
class ReadJob {
 public:
  virtual ~ReadJob() = default;

  /// Adds the next query or pair, if there is one, or more and then closes the batch.
  /// Calls come one at a time.
  virtual bool read(ReadBatch& batch) = 0;
  /// The share of the input that is read, or kUnknownShare. It is never called during `read`.
  virtual double share_read() const = 0;
  /// About how many keys a query is looked up by.
  virtual std::uint64_t lookups_per_query() const = 0;

  /// Searches for stored reads by sweeps, and keeps what it finds, as for BatchFindings. After a
  /// ScratchQuotaError it is called again with fewer.
  virtual void sweep(StoredReads& reads, const Progress& progress) = 0;
  /// Writes the results of these batches, with `run_batches`. If they have just been swept, it uses
  /// those findings, and otherwise searches for each read as it comes.
  virtual void answer(const ReadBatchSource& source) = 0;
  /// Frees the findings.
  virtual void forget() = 0;
};

/// Answers all reads in their order. They stream through if the index fits in memory. So do the
/// first few if it does not, and then the rest go through `answer_in_batches`.
void answer_reads(IndexAccess& access, ReadJob& job);

}  // namespace exsa
