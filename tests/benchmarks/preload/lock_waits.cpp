// Preloaded into exsa, this prints to stderr at its end how many locks it took, how many of them
// were held by another thread, and the seconds that all threads waited for those.

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <cstdio>

namespace {

struct Tally {
  ~Tally() {
    std::fprintf(stderr, "%ld %ld %.3f\n", taken.load(), awaited.load(),
                 static_cast<double>(nanoseconds) / 1e9);
  }

  std::atomic<long> taken = 0;
  std::atomic<long> awaited = 0;
  std::atomic<long> nanoseconds = 0;
} tally;

}  // namespace

// The label gives it the name of the C library's function.
int timed_lock(pthread_mutex_t* mutex) asm("pthread_mutex_lock");

int timed_lock(pthread_mutex_t* mutex) {
  ++tally.taken;
  if (::pthread_mutex_trylock(mutex) == 0) return 0;
  static auto* const lock =
      reinterpret_cast<decltype(timed_lock)*>(::dlsym(RTLD_NEXT, "pthread_mutex_lock"));
  const auto start = std::chrono::steady_clock::now();
  const int result = lock(mutex);
  tally.nanoseconds += std::chrono::nanoseconds(std::chrono::steady_clock::now() - start).count();
  ++tally.awaited;
  return result;
}
