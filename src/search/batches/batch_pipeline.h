#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "search/batches/read_batch.h"
#include "util/tasks.h"

namespace exsa {

/// The place of a batch among all, and the means to act in that order.
struct BatchTurn {
  TaskQueue& queue;
  std::uint64_t number;
};

/// Replaces a batch by the next one, if there is one.
using ReadBatchSource = std::function<bool(ReadBatch&)>;

/// One thread's part in `run_batches`.
class BatchWorker {
 public:
  virtual ~BatchWorker() = default;

  /// Is called in the order of the batches, one at a time. If it returns true, no other batch is
  /// read until this one is processed.
  virtual bool prepare(const BatchTurn& /*turn*/) { return false; }
  virtual void process(const ReadBatch& batch, const BatchTurn& turn) = 0;
  virtual void finish() {}
};

/// A query with more letters than this is long: it needs memory beyond its thread's share.
inline constexpr std::uint64_t kLongQuery = 32 * kKiB;

/// Has the threads take turns to `read` a batch, until that fails, and process it meanwhile.
///
/// Memory: No other batch is read while one has a long query, and its worker is finished straight
///         after. So the memory for long queries is needed only once, however many threads run.
void run_batches(unsigned threads, const ReadBatchSource& read,
                 const std::function<std::unique_ptr<BatchWorker>()>& make_worker);

}  // namespace exsa
