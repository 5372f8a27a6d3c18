#pragma once

#include <chrono>
#include <mutex>

#include "construct/job/checkpoint.h"
#include "exsa/build.h"
#include "util/progress.h"

namespace exsa {

/// Keeps the time and I/O of each phase, and tells an observer, one call at a time, how far the
/// build is.
class PhaseLog {
 public:
  /// `observer` may be null.
  explicit PhaseLog(BuildObserver* observer);

  /// Announces a phase, and returns the way to report on it.
  Progress begin(Phase phase);
  /// Charges the time and I/O since the last call to `phase`.
  void charge(Phase phase, BuildReport& report);

  void plan(const BuildPlan& plan);
  void notice(std::string_view message);
  void warning(std::string_view message);

 private:
  BuildObserver silent_;
  BuildObserver& observer_;
  std::mutex mutex_;
  double done_ = 0;
  std::chrono::steady_clock::time_point last_time_ = std::chrono::steady_clock::now();
  IoVolume last_volume_ = io_volume();
};

/// Adds to the report's phase of the same name, which is appended if it is new.
void add_phase(BuildReport& report, const PhaseReport& phase);

}  // namespace exsa
