#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>

namespace exsa {

/// Freed pages that stay mapped for the next buffer. Each step of a build gives every thread new
/// buffers. Pages from the kernel must be cleared and faulted in, and unmapping them interrupts all
/// of the process's processors, so that cost grows faster than the number of threads.
///
/// Threads can share it.
class PagePool {
 public:
  PagePool() = default;
  PagePool(const PagePool&) = delete;
  PagePool& operator=(const PagePool&) = delete;
  ~PagePool() { shrink_to(0); }

  /// Null if no run of pages is that long. They hold whatever was last written to them.
  void* take(std::size_t bytes);
  void give(void* address, std::size_t bytes);
  /// Returns the pages beyond that many bytes to the kernel.
  void shrink_to(std::uint64_t bytes);

 private:
  std::mutex mutex_;
  /// The length of each run, by its address. No two touch.
  std::map<std::byte*, std::size_t> runs_;
  std::uint64_t bytes_ = 0;
};

}  // namespace exsa
