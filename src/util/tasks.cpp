#include "util/tasks.h"

#include <algorithm>
#include <system_error>
#include <thread>
#include <vector>

namespace exsa {

std::optional<std::uint64_t> TaskQueue::next() {
  const std::uint64_t task = next_++;
  if (task >= count_) return std::nullopt;
  return task;
}

void TaskQueue::wait_for_turn(std::uint64_t task) {
  std::unique_lock lock(mutex_);
  turn_changed_[task % turn_changed_.size()].wait(lock, [&] { return turn_ == task || failure_; });
  if (failure_) std::rethrow_exception(failure_);
}

void TaskQueue::in_order(std::uint64_t task, const std::function<void()>& step) {
  wait_for_turn(task);
  step();
  const std::lock_guard lock(mutex_);
  turn_changed_[++turn_ % turn_changed_.size()].notify_all();
}

void TaskQueue::work(const std::function<void(TaskQueue&)>& worker) {
  try {
    worker(*this);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    next_ = count_;
    for (std::condition_variable& waiting : turn_changed_) waiting.notify_all();
  }
}

void run_tasks(unsigned threads, std::uint64_t task_count,
               const std::function<void(TaskQueue&)>& worker) {
  if (task_count == 0) return;
  TaskQueue queue(task_count);
  {
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < std::min<std::uint64_t>(threads, task_count)) {
        others.emplace_back([&] { queue.work(worker); });
      }
    } catch (const std::system_error&) {
      // The job may start no more threads; those that run take all the tasks.
    }
    queue.work(worker);
  }
  if (queue.failure_) std::rethrow_exception(queue.failure_);
}

}  // namespace exsa
