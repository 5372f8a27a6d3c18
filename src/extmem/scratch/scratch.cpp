#include "extmem/scratch/scratch.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <utility>

#include "io/file/disk_space.h"
#include "util/setting.h"
#include "util/tasks.h"
#include "util/units.h"

namespace exsa {
namespace {

constexpr std::uint32_t kNoExtent = ~std::uint32_t{0};
/// Set in the number of an extent in memory.
constexpr std::uint32_t kInMemory = std::uint32_t{1} << 31;

/// The kernel lets one thread at a time write to a file, so there are eight for each thread, as far
/// as the limit on open files leaves plenty for other uses.
std::size_t scratch_file_count(unsigned threads) {
  constexpr std::size_t kLeastFiles = 4;
  rlimit open_files{};
  ::getrlimit(RLIMIT_NOFILE, &open_files);
  return std::max(kLeastFiles, std::min<std::size_t>(8 * threads, open_files.rlim_cur / 8));
}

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

ScratchSpace::ScratchSpace(std::vector<std::filesystem::path> directories, bool direct,
                           unsigned threads)
    : directories_(std::move(directories)), direct_(direct), threads_(threads) {}

void ScratchSpace::keep_in_memory(MemoryBudget& budget, std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  if (memory_.size() > 0) return;
  const std::uint64_t count = std::min<std::uint64_t>(bytes / kExtentBytes, kInMemory - 1);
  memory_ = Buffer<std::byte>(budget, count * kExtentBytes);
  reaches_disks_ = count == 0;
  // Extents are read and written in order, so large pages save little. A virtual machine may take
  // far longer to provide them than the small ones that files have just given up.
  ::madvise(memory_.data(), memory_.size(), MADV_NOHUGEPAGE);
  for (auto extent = static_cast<Extent>(count); extent-- > 0;) {
    free_in_memory_.push_back(kInMemory | extent);
  }
}

void ScratchSpace::open() {
  const std::lock_guard lock(mutex_);
  open_locked();
}

void ScratchSpace::open_locked() {
  if (!disks_.empty()) return;
  const std::size_t count = round_up(scratch_file_count(threads_), directories_.size());
  std::vector<File> files;
  while (files.size() < count) {
    files.push_back(create_in(directories_[files.size() % directories_.size()], direct_));
  }
  disks_ = std::move(files);
}

void ScratchSpace::set_quota(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  quota_ = bytes;
}

void ScratchSpace::trim() {
  const std::lock_guard lock(mutex_);
  trim_locked();
  peak_ = 0;
  // At the process's end, one thread would do this alone.
  constexpr std::uint64_t kTaskBytes = 64 * kMiB;
  run_tasks(threads_, divide_up(memory_.size(), kTaskBytes), [&](TaskQueue& tasks) {
    while (const auto task = tasks.next()) {
      const std::uint64_t first = *task * kTaskBytes;
      ::madvise(&memory_[first], std::min(kTaskBytes, memory_.size() - first), MADV_DONTNEED);
    }
  });
}

void ScratchSpace::trim_locked() {
  // Closing a file frees its cached pages, which takes a while for each.
  run_tasks(threads_, extent_count_ == 0 ? 0 : disks_.size(), [&](TaskQueue& files) {
    while (const auto number = files.next()) const File closed = std::move(disks_[*number]);
  });
  disks_.clear();
  free_ = {};
  extent_count_ = 0;
}

std::shared_ptr<const File> ScratchSpace::make_file(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  if (quota_ != kAllOnes && free_.size() == extent_count_) trim_locked();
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
  const std::uint64_t total = extent_count_ * kExtentBytes + *plain_bytes_ + bytes;
  if (total > quota_) {
    throw ScratchQuotaError(fmt::format("{}: the scratch data outgrew {}; raise that limit",
                                        directories_.front().string(), kMaxDiskSetting.name()));
  }
  peak_ = std::max(peak_, total);
  if (first_use_) std::exchange(first_use_, nullptr)();
}

std::uint64_t ScratchSpace::size() const {
  const std::lock_guard lock(mutex_);
  return extent_count_ * kExtentBytes;
}

std::uint64_t ScratchSpace::peak() const {
  const std::lock_guard lock(mutex_);
  return peak_;
}

ScratchSpace::Extent ScratchSpace::allocate_locked() {
  for (std::vector<Extent>* unused : {&free_in_memory_, &free_}) {
    if (unused->empty()) continue;
    const Extent extent = unused->back();
    unused->pop_back();
    return extent;
  }
  reaches_disks_ = true;
  open_locked();
  admit_locked(kExtentBytes);
  return extent_count_++;
}

ScratchFile::Place ScratchFile::locate(std::uint64_t offset, std::size_t length) {
  constexpr std::uint64_t kExtentBytes = ScratchSpace::kExtentBytes;
  const std::lock_guard lock(space_.mutex_);
  const std::size_t slot = offset / kExtentBytes;
  if (slot >= extents_.size()) extents_.resize(slot + 1, kNoExtent);
  if (extents_[slot] == kNoExtent) extents_[slot] = space_.allocate_locked();

  const ScratchSpace::Extent extent = extents_[slot];
  const std::uint64_t inside = offset % kExtentBytes;
  length = std::min(length, kExtentBytes - inside);
  if ((extent & kInMemory) != 0) {
    return {
        .disk = nullptr, .offset = (extent - kInMemory) * kExtentBytes + inside, .length = length};
  }
  const std::size_t disk_count = space_.disks_.size();
  return {.disk = &space_.disks_[extent % disk_count],
          .offset = extent / disk_count * kExtentBytes + inside,
          .length = length};
}

void ScratchFile::move_on_disk(const Place& place, Mover mover,
                               const std::function<void()>& transfer) {
  space_.gauge_.watch(transfer);
  space_.moved_bytes_ += place.length;
  if (mover == Mover::stxxl) space_.stxxl_bytes_ += place.length;
}

void ScratchFile::write(std::uint64_t offset, std::span<const std::byte> bytes, Mover mover) {
  for (std::size_t done = 0; done < bytes.size();) {
    const Place place = locate(offset + done, bytes.size() - done);
    const std::span piece = bytes.subspan(done, place.length);
    if (place.disk == nullptr) {
      std::ranges::copy(piece, &space_.memory_[place.offset]);
    } else {
      move_on_disk(place, mover, [&] { place.disk->write(place.offset, piece); });
    }
    done += place.length;
  }
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> bytes, Mover mover) {
  for (std::size_t done = 0; done < bytes.size();) {
    const Place place = locate(offset + done, bytes.size() - done);
    const std::span piece = bytes.subspan(done, place.length);
    if (place.disk == nullptr) {
      std::copy_n(&space_.memory_[place.offset], piece.size(), piece.begin());
    } else {
      move_on_disk(place, mover, [&] { place.disk->read_some(place.offset, piece); });
    }
    done += place.length;
  }
}

std::span<std::byte> ScratchFile::in_memory(std::uint64_t offset) {
  const Place place = locate(offset, ScratchSpace::kExtentBytes);
  if (place.disk != nullptr) return {};
  return space_.memory_.bytes().subspan(place.offset, place.length);
}

void ScratchFile::release_before(std::uint64_t offset) {
  const std::lock_guard lock(space_.mutex_);
  const std::size_t end = std::min(offset / ScratchSpace::kExtentBytes, extents_.size());
  for (; released_ < end; ++released_) {
    const ScratchSpace::Extent extent = extents_[released_];
    if (extent == kNoExtent) continue;
    ((extent & kInMemory) != 0 ? space_.free_in_memory_ : space_.free_).push_back(extent);
  }
}

void ScratchFile::clear() {
  release_before(kAllOnes);
  extents_.clear();
  extents_.shrink_to_fit();
  released_ = 0;
}

}  // namespace exsa
