#include "util/monitor.h"

#include <algorithm>

#include "exsa/error.h"

namespace exsa {

void Monitor::report(std::string_view phase, double done) {
  const std::lock_guard lock(mutex_);
  // Threads finish their tasks out of order.
  done_ = std::clamp(done, done_, 1.0);
  phase_ = phase;
  is_share_known_ = done >= 0;
  tell_observer();
}

void Monitor::keep_reporting() {
  // A thread that holds the lock is telling the observer already.
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && Clock::now() >= next_repeat_) tell_observer();
}

void Monitor::tell_observer() {
  next_repeat_ = Clock::now() + std::chrono::milliseconds(50);
  observer_.on_progress(phase_, is_share_known_ ? done_ : kUnknownShare);
  if (observer_.wants_to_stop()) throw CancelledError("stopped at the caller's request");
}

Progress Monitor::phase(std::string_view name, double from, double to) {
  report(name, from);
  return part_of([this, name](double done) { report(name, done); }, from, to);
}

void Monitor::notice(std::string_view message) {
  exclusively([&] { observer_.on_notice(message); });
}

void Monitor::warning(std::string_view message) {
  exclusively([&] { observer_.on_warning(message); });
}

void Monitor::exclusively(const std::function<void()>& call) {
  const std::lock_guard lock(mutex_);
  call();
}

}  // namespace exsa
