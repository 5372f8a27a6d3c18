#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "extmem/memory/workspace.h"
#include "util/bits.h"

namespace exsa {

/// One use of memory in a step of a call.
struct MemoryNeed {
  std::string_view name;
  unsigned weight = 0;  ///< Its claim on memory beyond `least`, for all threads together.
  std::uint64_t least = 0;
  std::uint64_t most = kAllOnes;  ///< More would not help.
  bool is_per_thread = false;     ///< Each thread has its own, to which the sizes apply.
};
using MemoryNeeds = std::vector<MemoryNeed>;

constexpr MemoryNeed fixed_need(std::string_view name, std::uint64_t bytes) {
  return {name, 0, bytes, bytes};
}
/// A weight limits the threads to as many as fit in that part of the memory.
constexpr MemoryNeed thread_need(std::string_view name, std::uint64_t bytes, unsigned weight = 0) {
  return {name, weight, bytes, bytes, true};
}
MemoryNeeds operator+(MemoryNeeds needs, const MemoryNeeds& more);

/// What the needs take at least, on one thread.
std::uint64_t least_memory(const MemoryNeeds& needs);

/// Divides memory among the needs of a step, and chooses its number of threads.
///
///     constexpr MemoryNeed kSorter{"the sort of the hits", 3};
///     constexpr MemoryNeed kCache{"a cache of the text", 1, 64 * kKiB, 4 * kMiB, true};
///     const MemoryPlan plan(workspace, {kSorter, kCache, thread_need("a reader", kMiB)});
///     run_tasks(plan.threads(), ...);  // Each with a cache of plan[kCache] bytes.
///
/// The threads are as many as can have their least. Each need gets its least, and the weighted
/// ones then grow in proportion until they have their most or the memory is used up. If even one
/// thread does not fit, the step may still work, as few inputs fill every buffer. It is the lease
/// that refuses, with a limit under which this plan would fit.
class MemoryPlan {
 public:
  /// For what the budget has left, and the workspace's threads up to `most_threads`.
  MemoryPlan(Workspace& workspace, MemoryNeeds needs, unsigned most_threads = ~0U);
  MemoryPlan(std::uint64_t bytes, MemoryNeeds needs, unsigned most_threads = 1);

  unsigned threads() const { return threads_; }
  /// The size of the need with that name.
  std::uint64_t operator[](const MemoryNeed& need) const;
  std::uint64_t first() const { return size_of(needs_.front()); }

 private:
  bool has_room_for_threads(std::uint64_t bytes) const;
  std::uint64_t copies_of(const MemoryNeed& need) const {
    return need.is_per_thread ? threads_ : 1;
  }
  std::uint64_t size_of(const MemoryNeed& need) const;
  std::uint64_t total() const;

  MemoryNeeds needs_;
  unsigned threads_;
  std::uint64_t bytes_per_weight_ = 0;
};

}  // namespace exsa
