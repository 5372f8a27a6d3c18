#include "extmem/memory/workspace.h"

#include <fmt/format.h>

#include "exsa/error.h"
#include "extmem/memory/plan.h"
#include "io/file/disk_space.h"
#include "io/job_limits.h"
#include "util/setting.h"
#include "util/units.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// Code, shared libraries and small allocations were measured at 7 to 9 MiB.
constexpr std::uint64_t kProcessBytes = 9 * kMiB + 512 * kKiB;
constexpr std::uint64_t kStackBytes = 128 * kKiB;
/// The tables of scratch extents take 32 bytes for each MiB on disk, so this serves a GiB of
/// scratch for each MiB of the limit.
constexpr std::uint64_t kLimitPerExtentTables = 32;
/// The 4 MiB that a thread's buffers need, with its stack and its part of the tables.
constexpr std::uint64_t kLeastBytesPerThread = 5 * kMiB;

std::uint64_t checked_limit(std::uint64_t memory) {
  check_memory_limit(memory);
  return memory == 0 ? default_memory() : memory;
}

unsigned affordable_threads(unsigned wanted, std::uint64_t memory) {
  return static_cast<unsigned>(std::min<std::uint64_t>(
      wanted == 0 ? default_threads() : wanted, (memory - kProcessBytes) / kLeastBytesPerThread));
}

/// Stacks are set aside for all the threads that the limit could afford, up to those of a large
/// node. So the budget, and each choice that follows from it, is the same for any number of
/// threads.
std::uint64_t stack_bytes(unsigned threads, std::uint64_t memory) {
  constexpr unsigned kLargeNode = 256;
  return std::max(threads, affordable_threads(kLargeNode, memory)) * kStackBytes;
}

std::uint64_t budget_within(std::uint64_t limit, unsigned threads) {
  return MemoryPlan(limit, {{"the budget", 1},
                            fixed_need("the code and small allocations", kProcessBytes),
                            fixed_need("the stacks", stack_bytes(threads, limit)),
                            fixed_need("the tables of extents", limit / kLimitPerExtentTables)})
      .first();
}

std::vector<fs::path> scratch_directories(const Resources& resources, const fs::path& fallback) {
  if (!resources.scratch_directories.empty()) return resources.scratch_directories;
  return {fallback.empty() ? default_scratch_directory() : fallback};
}

}  // namespace

void check_memory_limit(std::uint64_t memory) {
  if (memory == 0 || memory >= kMinimumMemory) return;
  throw UsageError(fmt::format("a memory limit of {} is too small; use {} or more",
                               format_size(memory),
                               kMemorySetting.with(format_size(kMinimumMemory))));
}

Workspace::Workspace(const Resources& resources, const fs::path& default_scratch)
    : memory_limit_(checked_limit(resources.memory)),
      threads_(affordable_threads(resources.threads, memory_limit_)),
      memory_(budget_within(memory_limit_, threads_)),
      scratch_(scratch_directories(resources, default_scratch), resources.direct_io, threads_),
      monitor_(resources.observer) {
  if (resources.max_disk > 0) scratch_.set_quota(resources.max_disk);
  // Whoever names a directory is taken to know what it is.
  if (!resources.scratch_directories.empty() || !default_scratch.empty()) return;
  scratch_.on_first_use([this] {
    const fs::path& directory = scratch_.directories().front();
    if (!is_in_memory(directory)) return;
    monitor_.warning(fmt::format(
        "{}: this directory is held in memory, so temporary files there take memory beyond the "
        "limit; name a disk with {}",
        directory.string(), kScratchSetting.name()));
  });
}

}  // namespace exsa
