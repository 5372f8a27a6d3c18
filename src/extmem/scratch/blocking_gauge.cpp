#include "extmem/scratch/blocking_gauge.h"

#include <sys/resource.h>

#include <algorithm>
#include <chrono>

namespace exsa {
namespace {

long times_asleep() {
  rusage usage{};
  ::getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

}  // namespace

void BlockingGauge::watch(const std::function<void()>& transfer) {
  // Watching costs two system calls.
  constexpr unsigned kWatchOneIn = 4;
  thread_local unsigned transfers = 0;
  if (transfers++ % kWatchOneIn != 0) return transfer();

  const long slept_before = times_asleep();
  const auto start = std::chrono::steady_clock::now();
  transfer();
  const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;
  const std::int64_t change = times_asleep() > slept_before ? time.count() : -time.count();
  // Two threads may overwrite each other's reading, which only slows the gauge.
  balance_ = std::clamp(balance_ + change, -kInertiaNanoseconds, kInertiaNanoseconds);
}

}  // namespace exsa
