#pragma once

#include <cstdint>

#include "extmem/memory/plan.h"
#include "index/access/index_access.h"

namespace exsa {

/// Work on queries that wait on the scratch disks, a batch at a time. They are counted in units of
/// the job's choice, which are never cut.
///
/// A batch is large enough for one pass over the index to cost less than its queries do, and no
/// larger, so results flow while a pipe is still being read. It must also fit the scratch space.
/// How much it finds is not known beforehand, so a search that outgrows the quota is repeated in
/// halves, and in the end without a sweep.
class BatchJob {
 public:
  virtual ~BatchJob() = default;

 protected:
  /// `needs` are the job's own, beside the index.
  BatchJob(const StoredIndex& index, Workspace& workspace, const MemoryNeeds& needs)
      : access_(index, workspace, needs) {}

  IndexAccess& access() { return access_; }
  Workspace& workspace() const { return access_.workspace(); }

  /// Turns sweeps off if the scratch space is too small for one to pay. Returns whether they are
  /// on.
  bool check_room_for_sweeps();
  /// Answers all queries in their order. Call `check_room_for_sweeps` first.
  void answer_in_batches();

  /// Replaces the batch by the next one, of about `bytes`. Returns its units, or zero at the end.
  virtual std::uint64_t store(std::uint64_t bytes) = 0;
  /// The share of the input that is read, or kUnknownShare. It is never called during a read.
  virtual double share_read() const = 0;
  /// Searches for the next units, and keeps what it finds. It may be tried again with fewer.
  virtual void search(Span units, const Progress& progress) = 0;
  /// Gives the results of the units that were last searched for.
  virtual void answer(Span units, const Progress& progress) = 0;
  /// Frees what was found.
  virtual void forget() = 0;

 private:
  bool try_search(Span units, const Progress& progress);

  IndexAccess access_;
};

}  // namespace exsa
