#pragma once

#include <atomic>
#include <cstdint>

#include "util/progress.h"
#include "util/span.h"

namespace exsa {

/// Reports how far one thread's loop has come, seldom enough that it can be told of every step.
class Pacer {
 public:
  /// This one never reports.
  Pacer() = default;
  /// For a loop that goes up through `range`.
  Pacer(Progress progress, Span range);

  void reach(std::uint64_t value) {
    if (value >= next_report_) [[unlikely]] {
      report(value);
    }
  }
  /// Reports that all is done.
  void finish() const;

 private:
  void report(std::uint64_t value);

  Progress progress_;
  Span range_;
  std::uint64_t next_report_ = ~std::uint64_t{0};
};

/// Sums the progress of tasks that run at once.
class SharedProgress {
 public:
  SharedProgress(Progress whole, std::uint64_t total_work);

  /// For one thread's task, which makes up `work` of the total.
  Progress task(std::uint64_t work);

 private:
  Progress whole_;
  std::uint64_t total_work_;
  std::atomic<std::uint64_t> done_ = 0;
};

}  // namespace exsa
