#include "extmem/scratch.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/file/disk_space.h"
#include "util/setting.h"
#include "util/units.h"

namespace exsa {
namespace {

constexpr std::uint32_t kNoExtent = ~std::uint32_t{0};

/// The user may never have named the directory, as when TMPDIR is stale.
File create_in(const std::filesystem::path& directory, bool direct) {
  try {
    return File::temporary(directory, direct);
  } catch (const DiskFullError&) {
    throw;
  } catch (const IoError& error) {
    throw IoError(fmt::format("{}, or name another directory for temporary files with {}",
                              error.what(), kScratchSetting.name()));
  }
}

}  // namespace

ScratchSpace::ScratchSpace(std::vector<std::filesystem::path> directories, bool direct)
    : directories_(std::move(directories)), direct_(direct) {}

void ScratchSpace::open() {
  const std::lock_guard lock(mutex_);
  open_locked();
}

void ScratchSpace::open_locked() {
  // The kernel lets one thread at a time write to a file, so a lone disk gets several.
  constexpr std::size_t kLeastFiles = 4;
  const std::size_t count = round_up(kLeastFiles, directories_.size());
  disks_.reserve(count);
  while (disks_.size() < count) {
    disks_.push_back(create_in(directories_[disks_.size() % directories_.size()], direct_));
  }
}

void ScratchSpace::set_quota(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  quota_ = bytes;
}

void ScratchSpace::trim() {
  const std::lock_guard lock(mutex_);
  trim_locked();
}

void ScratchSpace::trim_locked() {
  disks_.clear();
  free_ = {};
  extent_count_ = 0;
}

std::shared_ptr<const File> ScratchSpace::make_file(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  if (free_.size() == extent_count_) trim_locked();
  admit_locked(bytes);
  auto file = std::make_unique<const File>(create_in(directories_.front(), false));
  *plain_bytes_ += bytes;
  return {file.release(), [bytes, total = plain_bytes_](const File* dropped) {
            std::default_delete<const File>()(dropped);
            *total -= bytes;
          }};
}

std::uint64_t ScratchSpace::room() const {
  // Extents are spread evenly, so the disk with the least space for each directory fills first.
  std::uint64_t growth = kAllOnes / 2;
  for (const std::filesystem::path& directory : directories_) {
    const auto sharers =
        static_cast<std::uint64_t>(std::ranges::count_if(directories_, [&](const auto& other) {
          return other == directory || share_a_disk(other, directory);
        }));
    const Uint128 in_all = Uint128{free_disk_bytes(directory) / sharers} * directories_.size();
    growth = static_cast<std::uint64_t>(std::min<Uint128>(growth, in_all));
  }
  const std::lock_guard lock(mutex_);
  growth = std::min(growth, subtract_or_zero(quota_, extent_count_ * kExtentBytes + *plain_bytes_));
  return growth + free_.size() * kExtentBytes;
}

void ScratchSpace::admit_locked(std::uint64_t bytes) {
  if (extent_count_ * kExtentBytes + *plain_bytes_ + bytes > quota_) {
    throw ScratchQuotaError(fmt::format("{}: the scratch data outgrew {}; raise that limit",
                                        directories_.front().string(), kMaxDiskSetting.name()));
  }
  if (first_use_) std::exchange(first_use_, nullptr)();
}

std::uint64_t ScratchSpace::size() const {
  const std::lock_guard lock(mutex_);
  return extent_count_ * kExtentBytes;
}

ScratchSpace::Extent ScratchSpace::allocate_locked() {
  open_locked();
  if (!free_.empty()) {
    const Extent extent = free_.back();
    free_.pop_back();
    return extent;
  }
  admit_locked(kExtentBytes);
  return extent_count_++;
}

ScratchFile::Place ScratchFile::locate(std::uint64_t offset, std::size_t length) {
  constexpr std::uint64_t kExtentBytes = ScratchSpace::kExtentBytes;
  const std::lock_guard lock(space_.mutex_);
  const std::size_t slot = offset / kExtentBytes;
  if (slot >= extents_.size()) extents_.resize(slot + 1, kNoExtent);
  if (extents_[slot] == kNoExtent) extents_[slot] = space_.allocate_locked();

  const std::size_t disk_count = space_.disks_.size();
  const std::uint64_t inside = offset % kExtentBytes;
  return {.disk = &space_.disks_[extents_[slot] % disk_count],
          .offset = extents_[slot] / disk_count * kExtentBytes + inside,
          .length = std::min(length, kExtentBytes - inside)};
}

void ScratchFile::write(std::uint64_t offset, std::span<const std::byte> bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const Place place = locate(offset + done, bytes.size() - done);
    place.disk->write(place.offset, bytes.subspan(done, place.length));
    done += place.length;
  }
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const Place place = locate(offset + done, bytes.size() - done);
    place.disk->read_some(place.offset, bytes.subspan(done, place.length));
    done += place.length;
  }
}

void ScratchFile::release_before(std::uint64_t offset) {
  const std::lock_guard lock(space_.mutex_);
  const std::size_t end = std::min(offset / ScratchSpace::kExtentBytes, extents_.size());
  for (; released_ < end; ++released_) {
    if (extents_[released_] != kNoExtent) space_.free_.push_back(extents_[released_]);
  }
}

void ScratchFile::clear() {
  release_before(kAllOnes);
  extents_.clear();
  extents_.shrink_to_fit();
  released_ = 0;
}

}  // namespace exsa
