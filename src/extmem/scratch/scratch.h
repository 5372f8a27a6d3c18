#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "extmem/memory/budget.h"
#include "extmem/scratch/blocking_gauge.h"
#include "io/file/file.h"
#include "util/bits.h"

namespace exsa {

/// The scratch data would outgrow the quota that the caller set; the disk may well have room.
/// Once the files that filled it are dropped, the ScratchSpace can be used again.
class ScratchQuotaError : public DiskFullError {
 public:
  using DiskFullError::DiskFullError;
};

/// The bytes that ScratchFiles have read from and written to the disks.
struct ScratchTraffic {
  std::uint64_t bytes = 0;
  std::uint64_t stxxl_bytes = 0;  ///< The part that STXXL's I/O threads moved.
};

/// Unnamed files on the scratch disks, handed out in extents. Freed extents are used again first,
/// so a file grows only to the peak need. The files open on first use.
class ScratchSpace {
 public:
  static constexpr std::uint64_t kExtentBytes = 256 * kKiB;  ///< Long enough for a disk to stream.

  ScratchSpace(std::vector<std::filesystem::path> directories, bool direct, unsigned threads);

  /// Takes `bytes` of the budget for good, for extents that are used before any on a disk.
  void keep_in_memory(MemoryBudget& budget, std::uint64_t bytes);
  std::uint64_t memory_bytes() const { return memory_.size(); }

  /// Opens the files now, so that a bad directory is reported before any work.
  void open();
  /// From now on, growing past `bytes` throws ScratchQuotaError.
  void set_quota(std::uint64_t bytes);
  /// Gives the disk space and the pages in memory back. No ScratchFile may be alive.
  void trim();
  /// Calls `notify` once, before the first byte goes to a disk.
  void on_first_use(std::function<void()> notify) { first_use_ = std::move(notify); }

  /// A plain unnamed file for `bytes` of data, which count against the quota while it lives.
  /// Unlike a ScratchFile, it can be mapped.
  std::shared_ptr<const File> make_file(std::uint64_t bytes);
  /// The bytes that can still be written, within the quota and the free space of the disks.
  std::uint64_t room() const;

  /// The size of the files together, which is the peak need since the last `trim`.
  std::uint64_t size() const;
  /// The most that they and the plain files have taken since then.
  std::uint64_t peak() const;
  ScratchTraffic traffic() const { return {moved_bytes_, stxxl_bytes_}; }
  /// Whether a transfer would now wait for a disk. None does before the memory for extents is full.
  bool blocks() const { return gauge_.blocks() || (direct_ && reaches_disks_); }
  unsigned threads() const { return threads_; }
  std::uint64_t quota() const { return quota_; }
  bool direct() const { return direct_; }
  const std::vector<std::filesystem::path>& directories() const { return directories_; }

 private:
  friend class ScratchFile;
  using Extent = std::uint32_t;

  void open_locked();
  void trim_locked();
  /// Throws ScratchQuotaError unless the files may grow by `bytes`.
  void admit_locked(std::uint64_t bytes);
  Extent allocate_locked();

  std::vector<std::filesystem::path> directories_;
  bool direct_;
  unsigned threads_;
  mutable std::mutex mutex_;
  std::vector<File> disks_;
  std::vector<Extent> free_;
  Extent extent_count_ = 0;
  Buffer<std::byte> memory_;
  std::vector<Extent> free_in_memory_;
  std::uint64_t peak_ = 0;
  std::uint64_t quota_ = kAllOnes;
  /// Shared with the plain files, which may outlive this.
  std::shared_ptr<std::atomic<std::uint64_t>> plain_bytes_ =
      std::make_shared<std::atomic<std::uint64_t>>(0);
  std::function<void()> first_use_;
  std::atomic<bool> reaches_disks_ = true;
  BlockingGauge gauge_;
  std::atomic<std::uint64_t> moved_bytes_ = 0;
  std::atomic<std::uint64_t> stxxl_bytes_ = 0;
};

/// A sparse file inside a ScratchSpace, striped over its disks. Threads can share it.
/// Addresses, offsets and lengths must be multiples of kPageBytes, as direct I/O demands.
class ScratchFile {
 public:
  explicit ScratchFile(ScratchSpace& space) : space_(space) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { clear(); }

  /// Whose thread does a transfer.
  enum class Mover { caller, stxxl };

  void write(std::uint64_t offset, std::span<const std::byte> bytes, Mover mover = Mover::caller);
  /// Parts that were never written have no defined content.
  void read(std::uint64_t offset, std::span<std::byte> bytes, Mover mover = Mover::caller);
  /// The bytes from `offset` to the end of their extent if that is in memory, and otherwise none.
  std::span<std::byte> in_memory(std::uint64_t offset);
  /// Frees the whole extents before `offset`, which must not be used again.
  void release_before(std::uint64_t offset);
  void clear();
  ScratchSpace& space() const { return space_; }

 private:
  struct Place {
    const File* disk;  ///< Null for a place in memory.
    std::uint64_t offset;
    std::size_t length;  ///< As far as the extent goes.
  };
  Place locate(std::uint64_t offset, std::size_t length);
  void move_on_disk(const Place& place, Mover mover, const std::function<void()>& transfer);

  ScratchSpace& space_;
  std::vector<ScratchSpace::Extent> extents_;
  std::size_t released_ = 0;
};

}  // namespace exsa
