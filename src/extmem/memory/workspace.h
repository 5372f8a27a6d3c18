#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>

#include "exsa/resources.h"
#include "extmem/memory/budget.h"
#include "extmem/scratch/scratch.h"
#include "util/bits.h"
#include "util/monitor.h"

namespace exsa {

inline constexpr std::uint64_t kMinimumMemory = 32 * kMiB;

/// Throws UsageError unless `memory` is zero, for the default, or at least the minimum.
void check_memory_limit(std::uint64_t memory);

/// The memory, threads and scratch disks of one call, from which each of its stages draws.
class Workspace {
 public:
  /// Fills in the job's defaults. An empty `default_scratch` stands for
  /// `default_scratch_directory()`. Throws UsageError for too small a budget.
  explicit Workspace(const Resources& resources, const std::filesystem::path& default_scratch = {});

  /// The limit on the whole process, as the user gave it.
  std::uint64_t memory_limit() const { return memory_limit_; }
  /// That limit without the share of code, stacks, stream buffers and small allocations.
  MemoryBudget& memory() { return memory_; }
  /// No more than the budget can keep busy: each has at least 4 MiB.
  unsigned threads() const { return threads_; }
  /// For work whose threads each need more than that.
  void limit_threads(unsigned most) { threads_ = std::min(threads_, most); }
  ScratchSpace& scratch() { return scratch_; }
  /// Where progress and warnings go.
  Monitor& monitor() { return monitor_; }

  /// Makes small inputs take the multi-run and multi-pass paths of large ones.
  void shrink_buffers_to(std::uint64_t bytes) { buffer_limit_ = bytes; }
  /// The size of a working buffer for which `share` bytes are free.
  std::uint64_t buffer_bytes(std::uint64_t share) const { return std::min(share, buffer_limit_); }

 private:
  std::uint64_t memory_limit_;
  unsigned threads_;
  MemoryBudget memory_;
  ScratchSpace scratch_;
  Monitor monitor_;
  std::uint64_t buffer_limit_ = kAllOnes;
};

}  // namespace exsa
