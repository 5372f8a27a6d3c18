#include "construct/job/disk_plan.h"

#include <fmt/format.h>

#include <algorithm>

#include "construct/job/settings.h"
#include "construct/lcp_packing.h"
#include "index/lcp_coding.h"
#include "util/units.h"

namespace exsa {
namespace {

/// A checkpoint follows each pass. With this many, a kill loses at most a sixth of a build.
constexpr std::uint64_t kPasses = 4;
/// A larger pass would leave the page cache of most machines, so up to three times as many are
/// taken.
constexpr std::uint64_t kCachedPassBytes = 6144 * kMiB;
constexpr std::uint64_t kMostPasses = 64;
/// Scanning the text this many times as often still costs less than a disk does.
constexpr std::uint64_t kMostShrinkForMemory = 4;
/// A 16-byte item, in passes that come out uneven and in buckets that end in a partial extent.
constexpr std::uint64_t kBytesPerItem = 19;
/// DC3 keeps a string on each level and two sorters on the first. Doubling needs less, and so do
/// `compare` and `fill`, even if every LCP value of the sample is irreducible.
constexpr std::uint64_t kBytesPerSample = 60;
/// Runs and queues end in partial extents, however small the text is.
constexpr std::uint64_t kLeastSlack = 96 * kMiB;

/// If no LCP value is large.
std::uint64_t least_index(const Checkpoint& checkpoint) {
  const IndexShape& shape = checkpoint.shape;
  return checkpoint.packed_bytes + shape.suffix_count * (shape.position_bytes() + 1) +
         (LcpPacking(shape).has_branches() ? branch_bytes(shape) : 0) +
         (std::uint64_t{shape.position_bytes()} << shape.prefix_bits);
}

/// If all are as large as they can be.
std::uint64_t estimate_index(const Checkpoint& checkpoint) {
  const IndexShape& shape = checkpoint.shape;
  const std::uint64_t digits = divide_up(bits_for(shape.forward_length() >> kLargeLcpLowBits), 7);
  const std::uint64_t bytes = least_index(checkpoint) + shape.suffix_count * digits;
  // The rest is the LCP directory, checksums and the manifest.
  return bytes + bytes / 64 + 64 * kKiB;
}

}  // namespace

DiskPlan plan_disk(const Checkpoint& checkpoint, std::uint64_t max_disk, const Tuning& tuning) {
  const IndexShape& shape = checkpoint.shape;

  const std::uint64_t suffixes = shape.suffix_count;
  const std::uint64_t samples = checkpoint.sample_count;
  const std::uint64_t slack = std::min(kLeastSlack, 8 * kMiB + 64 * suffixes) + suffixes / 32;
  const std::uint64_t marks = shape.text_length / 4 + shape.text_length / 64;
  const std::uint64_t sample_file = samples * NameCounts{.limit = samples}.entry_bytes();
  const std::uint64_t sample_phases = marks + 2 * sample_file + kBytesPerSample * samples;
  // The ranks, the packed LCPs, the positions and the lengths of runs.
  const std::uint64_t sort_files = marks + sample_file + samples * (2 * shape.position_bytes() + 2);

  DiskPlan plan{.index_bytes = estimate_index(checkpoint),
                .least_scratch_bytes = suffixes / kMostPasses * sizeof(Uint128),
                .least_index_bytes = least_index(checkpoint)};
  plan.pass_items =
      std::max(std::clamp(kCachedPassBytes / kBytesPerItem, divide_up(suffixes, 3 * kPasses),
                          divide_up(suffixes, kPasses)),
               tuning.least_pass_items);
  const std::uint64_t pass = std::min(plan.pass_items, suffixes) * kBytesPerItem;
  // Unless it is limited, the scratch file keeps its peak size, as reused pages are much faster.
  plan.scratch_bytes = slack + std::max(sample_phases, sort_files + pass);
  if (max_disk == 0) return plan;

  const std::uint64_t least_pass = suffixes / kMostPasses * kBytesPerItem;
  const std::uint64_t least = slack + std::max(sample_phases, sort_files + least_pass);
  if (max_disk < least) {
    throw UsageError(fmt::format("{} is too small for this input; give at least {}",
                                 kMaxDiskSetting.with(format_size(max_disk)), format_size(least)));
  }
  plan.pass_items = std::min(plan.pass_items, (max_disk - slack - sort_files) / kBytesPerItem + 1);
  plan.scratch_bytes = std::min(plan.scratch_bytes, max_disk);
  return plan;
}

void DiskPlan::fit_passes_to(std::uint64_t bytes) {
  const std::uint64_t items = bytes / kBytesPerItem;
  if (items * kMostShrinkForMemory >= pass_items) pass_items = std::min(pass_items, items);
}

std::optional<std::string> check_disk_room(const DiskPlan& plan, const DiskRoom& room,
                                           bool is_sharded) {
  std::optional<std::string> doubt;
  const auto check = [&](const std::filesystem::path& directory, std::uint64_t free_bytes,
                         std::uint64_t least, std::uint64_t most, const Setting& place) {
    if (free_bytes >= most) return;
    const std::string facts =
        fmt::format("{}: {} is free, and the build needs {} to {} more there", directory.string(),
                    format_size(free_bytes), format_size(least), format_size(most));
    if (free_bytes < least) {
      throw DiskFullError(fmt::format(
          "{}; free space in that directory, or choose another disk with {}", facts, place.name()));
    }
    doubt = facts + "; if the disk fills, make room and repeat the build to resume it";
  };

  std::uint64_t least = plan.least_index_bytes;
  std::uint64_t most = plan.index_bytes;
  if (is_sharded) {
    most += plan.index_bytes - plan.least_index_bytes;
  } else if (room.is_one_disk) {
    least += plan.least_scratch_bytes;
    most += plan.scratch_bytes;
  } else {
    check(room.scratch_directory, room.scratch_bytes, plan.least_scratch_bytes, plan.scratch_bytes,
          kScratchSetting);
  }
  check(room.index_directory, room.index_bytes, subtract_or_zero(least, room.written_bytes),
        subtract_or_zero(most, room.written_bytes), kIndexSetting);
  return doubt;
}

}  // namespace exsa
