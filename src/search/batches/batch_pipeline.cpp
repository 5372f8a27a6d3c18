#include "search/batches/batch_pipeline.h"

#include <mutex>
#include <utility>

namespace exsa {

void run_batches(unsigned threads, const ReadBatchSource& read,
                 const std::function<std::unique_ptr<BatchWorker>()>& make_worker) {
  std::mutex reading;
  bool has_ended = false;
  run_tasks(threads, kAllOnes / 2, [&](TaskQueue& queue) {
    auto batch = std::make_unique<ReadBatch>();
    std::unique_ptr<BatchWorker> worker;
    while (true) {
      std::unique_lock lock(reading);
      const auto number = queue.next();
      // The input counts as ended while it is read, so that nobody reads on after an error.
      if (!number || std::exchange(has_ended, true) || !read(*batch)) break;
      if (!worker) worker = make_worker();
      const BatchTurn turn{queue, *number};
      const bool keeps_input = worker->prepare(turn);
      has_ended = false;
      const bool is_long = batch->longest() > kLongQuery;
      if (!is_long && !keeps_input) lock.unlock();

      worker->process(*batch, turn);
      if (is_long) {
        std::exchange(worker, nullptr)->finish();
        batch = std::make_unique<ReadBatch>();
      }
    }
    if (worker) worker->finish();
  });
}

}  // namespace exsa
