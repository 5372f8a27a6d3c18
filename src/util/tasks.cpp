#include "util/tasks.h"

#include <algorithm>
#include <exception>

namespace exsa {

std::optional<std::uint64_t> TaskQueue::next() {
  const std::uint64_t task = next_++;
  if (task >= count_) return std::nullopt;
  return task;
}

void TaskQueue::wait_for_turn(std::uint64_t task, std::size_t stage) {
  std::unique_lock lock(mutex_);
  turn_changed_[task % turn_changed_.size()].wait(
      lock, [&] { return turns_.at(stage) == task || failure_; });
  if (failure_) std::rethrow_exception(failure_);
}

void TaskQueue::in_order(std::uint64_t task, const std::function<void()>& step, std::size_t stage) {
  wait_for_turn(task, stage);
  step();
  const std::lock_guard lock(mutex_);
  turn_changed_[++turns_[stage] % turn_changed_.size()].notify_all();
}

void TaskQueue::work(const std::function<void(TaskQueue&)>& worker) {
  try {
    // A thread that comes too late need not set up its buffers.
    if (next_ < count_) worker(*this);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    next_ = count_;
    for (std::condition_variable& waiting : turn_changed_) waiting.notify_all();
  }
}

ThreadPool::ThreadPool(unsigned threads) {
  helpers_.reserve(threads);
  try {
    while (helpers_.size() + 1 < threads) helpers_.emplace_back([this] { help(); });
  } catch (const std::exception&) {
    // The job may start no more threads; those that run take all the tasks.
  }
}

ThreadPool::~ThreadPool() {
  const std::lock_guard lock(mutex_);
  is_dismissed_ = true;
  round_began_.notify_all();
}

void ThreadPool::help() {
  std::unique_lock lock(mutex_);
  for (;;) {
    round_began_.wait(lock, [&] { return vacancies_ > 0 || is_dismissed_; });
    if (is_dismissed_) return;
    --vacancies_;
    ++working_;
    lock.unlock();
    round_();
    lock.lock();
    if (--working_ == 0) helpers_left_.notify_one();
  }
}

void ThreadPool::run(std::uint64_t task_count, const std::function<void(TaskQueue&)>& worker) {
  if (task_count == 0) return;
  TaskQueue queue(task_count);
  round_ = [&] { queue.work(worker); };
  std::unique_lock lock(mutex_);
  vacancies_ = std::min<std::uint64_t>(helpers_.size(), task_count - 1);
  lock.unlock();
  round_began_.notify_all();
  round_();
  lock.lock();
  // All tasks are drawn, so a helper that has had no processor yet is not waited for.
  vacancies_ = 0;
  helpers_left_.wait(lock, [&] { return working_ == 0; });
  if (queue.failure_) std::rethrow_exception(queue.failure_);
}

void run_tasks(unsigned threads, std::uint64_t task_count,
               const std::function<void(TaskQueue&)>& worker) {
  ThreadPool(static_cast<unsigned>(std::min<std::uint64_t>(threads, task_count)))
      .run(task_count, worker);
}

}  // namespace exsa
