#pragma once

#include <chrono>
#include <mutex>
#include <string_view>

#include "exsa/observer.h"
#include "util/progress.h"

namespace exsa {

/// The way from a call's threads to its Observer. Each report takes a lock, so report after a
/// block of work, of about 1 to 100 milliseconds.
class Monitor {
 public:
  /// `observer` may be null.
  explicit Monitor(Observer* observer) : observer_(observer != nullptr ? *observer : silent_) {}

  /// Throws CancelledError if the observer wants to stop. The phase's name must outlive this.
  void report(std::string_view phase, double done);
  /// Repeats the last report if it is 50 ms old. So a call can be stopped inside a long step that
  /// knows nothing of its share, such as an external sort.
  void keep_reporting();
  /// The way to report on a phase that makes up the shares `from` to `to` of the call.
  Progress phase(std::string_view name, double from = 0, double to = 1);

  void notice(std::string_view message);
  void warning(std::string_view message);
  /// Runs `call` while no other call to the observer does.
  void exclusively(const std::function<void()>& call);

 private:
  using Clock = std::chrono::steady_clock;

  void tell_observer();

  Observer silent_;
  Observer& observer_;
  std::mutex mutex_;
  double done_ = 0;
  std::string_view phase_;
  bool is_share_known_ = false;
  Clock::time_point next_repeat_ = Clock::time_point::max();
};

}  // namespace exsa
