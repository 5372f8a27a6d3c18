#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "construct/job/checkpoint.h"
#include "construct/tuning.h"

namespace exsa {

/// How much disk a build takes, and how large its passes may be. See docs/performance.md.
struct DiskPlan {
  std::uint64_t pass_items;  ///< For the sorts of samples and of suffixes.
  std::uint64_t scratch_bytes;
  std::uint64_t index_bytes;
  /// The two above are upper estimates. No text of this size gets by with less than these.
  std::uint64_t least_scratch_bytes;
  std::uint64_t least_index_bytes;

  /// Makes the passes so small that `bytes` of scratch hold one, unless they would be too many.
  void fit_passes_to(std::uint64_t bytes);
};

/// The free space that a build has.
struct DiskRoom {
  std::filesystem::path index_directory;
  std::uint64_t index_bytes;
  std::uint64_t written_bytes;  ///< The part of the index that is there already.
  std::filesystem::path scratch_directory;
  std::uint64_t scratch_bytes;
  bool is_one_disk;
};

/// Throws DiskFullError if the build cannot fit. Returns a warning if it only may not. A sharded
/// build holds `lcp.large` twice while it joins it, and has the scratch space of other machines.
std::optional<std::string> check_disk_room(const DiskPlan& plan, const DiskRoom& room,
                                           bool is_sharded);

/// Throws UsageError, with the least value that works, if `max_disk` is too small. Zero is no
/// limit.
DiskPlan plan_disk(const Checkpoint& checkpoint, std::uint64_t max_disk, const Tuning& tuning);

}  // namespace exsa
