// Preloaded into exsa, this makes its scratch files behave as one disk of 200 MB/s without a cache.
// It knows them by their having no name.

#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/types.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <thread>

namespace {

constexpr std::chrono::nanoseconds kTimeForByte{5};

void wait_for_disk(int descriptor, size_t bytes) {
  using Clock = std::chrono::steady_clock;
  static std::mutex mutex;
  static Clock::time_point busy_until;
  struct stat status {};
  if (::fstat(descriptor, &status) != 0 || status.st_nlink > 0) return;
  std::unique_lock lock(mutex);
  busy_until = std::max(busy_until, Clock::now()) + static_cast<long>(bytes) * kTimeForByte;
  const Clock::time_point done = busy_until;
  lock.unlock();
  std::this_thread::sleep_until(done);
}

template <class Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

}  // namespace

// The labels give these the names of the C library's functions.
ssize_t slow_read(int descriptor, void* bytes, size_t count, off_t offset) asm("pread");
ssize_t slow_write(int descriptor, const void* bytes, size_t count, off_t offset) asm("pwrite");

ssize_t slow_read(int descriptor, void* bytes, size_t count, off_t offset) {
  static auto* const transfer = original<decltype(slow_read)>("pread");
  wait_for_disk(descriptor, count);
  return transfer(descriptor, bytes, count, offset);
}

ssize_t slow_write(int descriptor, const void* bytes, size_t count, off_t offset) {
  static auto* const transfer = original<decltype(slow_write)>("pwrite");
  wait_for_disk(descriptor, count);
  return transfer(descriptor, bytes, count, offset);
}
