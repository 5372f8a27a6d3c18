#pragma once

#include <chrono>

#include "construct/job/checkpoint.h"
#include "construct/rank/ranking.h"
#include "util/monitor.h"

namespace exsa {

/// The way that one process's part of a build took. The index does not show it, so tests ask here.
struct BuildRoute {
  unsigned threads = 0;
  RankRoute rank;
  unsigned sort_passes = 0;
  bool has_runs = false;
};

/// Keeps the time and I/O of each phase, and knows its share of the whole build.
class PhaseLog {
 public:
  explicit PhaseLog(Monitor& monitor) : monitor_(monitor) {}

  /// Announces a phase, and returns the way to report on it.
  Progress begin(Phase phase);
  /// Charges the time and I/O since the last call to `phase`.
  void charge(Phase phase, BuildReport& report);
  BuildRoute& route() { return route_; }

 private:
  Monitor& monitor_;
  BuildRoute route_;
  std::chrono::steady_clock::time_point last_time_ = std::chrono::steady_clock::now();
  IoVolume last_volume_ = io_volume();
};

/// Adds to the report's phase of the same name, which is appended if it is new.
void add_phase(BuildReport& report, const PhaseReport& phase);

}  // namespace exsa
