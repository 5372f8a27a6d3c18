#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

namespace exsa {

/// Tells whether transfers wait for a disk, or are only copied to and from the page cache. It times
/// some of them, and asks the kernel whether the thread slept, so a busy processor does not count.
class BlockingGauge {
 public:
  /// Runs a transfer. Any thread may call this.
  void watch(const std::function<void()>& transfer);
  /// True while transfers that slept have lately taken more time than those that did not.
  bool blocks() const { return balance_ > 0; }

 private:
  /// A change shows after this much of the watched time, so a short stall changes nothing.
  static constexpr std::int64_t kInertiaNanoseconds = 20'000'000;

  std::atomic<std::int64_t> balance_ = -kInertiaNanoseconds;
};

}  // namespace exsa
