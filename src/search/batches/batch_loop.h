#pragma once

#include <cstdint>

#include "index/access/index_access.h"

namespace exsa {

/// Queries that wait on the scratch disks, a batch at a time. They are counted in units of the
/// job's choice, which are never cut.
class BatchJob {
 public:
  virtual ~BatchJob() = default;

  /// Replaces the batch by the next one, of about `bytes`. Returns its units, or zero at the end.
  virtual std::uint64_t store(std::uint64_t bytes) = 0;
  /// The share of the input that is read, or kUnknownShare.
  virtual double share_read() const = 0;
  /// Searches for the next units, and keeps what it finds. It may be tried again with fewer.
  virtual void search(Span units, const Progress& progress) = 0;
  /// Gives the results of the units that were last searched for.
  virtual void answer(Span units, const Progress& progress) = 0;
  /// Frees what was found.
  virtual void forget() = 0;
};

/// Turns sweeps off if there is too little scratch space for one to pay. Returns `access.sweeps()`.
bool check_room_for_sweeps(IndexAccess& access);

/// Answers all queries in their order. Call `check_room_for_sweeps` first.
///
/// A batch is large enough for one pass over the index to cost less than its queries do, and no
/// larger, so results flow while a pipe is still being read. It must also fit the scratch space.
/// How much it finds is not known beforehand, so a search that outgrows the quota is repeated in
/// halves, and in the end without a sweep.
void answer_in_batches(IndexAccess& access, BatchJob& job);

}  // namespace exsa
