#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace exsa {

/// Hands the task numbers 0, 1, 2, ... to the workers of `run_tasks`.
class TaskQueue {
 public:
  static constexpr std::size_t kStages = 3;  ///< The aligner's output and its two rounds.

  /// Empty when no task is left, or when a worker has failed.
  std::optional<std::uint64_t> next();

  /// Runs `step` after the steps of all earlier tasks. If one task calls this, each must, once.
  /// Tasks with several such steps give each a `stage` of its own, which takes its own turns.
  void in_order(std::uint64_t task, const std::function<void()>& step, std::size_t stage = 0);
  /// Waits for the steps of all earlier tasks, for a task that must act before its own is ready.
  void wait_for_turn(std::uint64_t task, std::size_t stage = 0);

 private:
  friend class ThreadPool;

  explicit TaskQueue(std::uint64_t count) : count_(count) {}
  void work(const std::function<void(TaskQueue&)>& worker);

  std::uint64_t count_;
  std::atomic<std::uint64_t> next_ = 0;
  std::mutex mutex_;
  /// Task t waits on the one at t modulo their number, so a turn wakes few of many threads.
  std::array<std::condition_variable, 32> turn_changed_;
  std::array<std::uint64_t, kStages> turns_{};
  std::exception_ptr failure_;
};

/// Threads that stay for one round of tasks after another, where rounds are too short to pay for
/// starting them. The caller's thread is one of them.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned threads);
  ~ThreadPool();

  /// As `run_tasks`.
  void run(std::uint64_t task_count, const std::function<void(TaskQueue&)>& worker);

 private:
  void help();

  std::mutex mutex_;
  std::condition_variable round_began_;
  std::condition_variable helpers_left_;
  std::function<void()> round_;
  std::size_t vacancies_ = 0;  ///< How many more helpers the round can use.
  std::size_t working_ = 0;
  bool is_dismissed_ = false;
  std::vector<std::jthread> helpers_;
};

/// Calls `worker` on up to `threads` threads, the caller's among them. A worker sets up its own
/// buffers and then draws tasks until none is left. The first exception stops the others, and is
/// thrown here.
void run_tasks(unsigned threads, std::uint64_t task_count,
               const std::function<void(TaskQueue&)>& worker);

}  // namespace exsa
