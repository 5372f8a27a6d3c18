#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <mutex>
#include <span>
#include <vector>

#include "io/file/file.h"
#include "util/bits.h"

namespace exsa {

/// One unnamed file on each scratch disk, handed out in extents. Freed extents are used again
/// first, so a file grows only to the peak need. The files open on first use.
class ScratchSpace {
 public:
  static constexpr std::uint64_t kExtentBytes = 256 * kKiB;

  ScratchSpace(std::vector<std::filesystem::path> directories, bool direct);

  /// Opens the files now, so that a bad directory is reported before any work.
  void open();
  /// From now on, growing past `bytes` throws DiskFullError.
  void set_quota(std::uint64_t bytes);
  /// Gives the disk space back. No ScratchFile may be alive.
  void trim();

  /// The size of the files together, which is the peak need since the last `trim`.
  std::uint64_t size() const;
  std::uint64_t quota() const { return quota_; }
  bool direct() const { return direct_; }
  const std::vector<std::filesystem::path>& directories() const { return directories_; }

 private:
  friend class ScratchFile;
  using Extent = std::uint32_t;

  void open_locked();
  Extent allocate_locked();

  std::vector<std::filesystem::path> directories_;
  bool direct_;
  mutable std::mutex mutex_;
  std::vector<File> disks_;
  std::vector<Extent> free_;
  Extent extent_count_ = 0;
  std::uint64_t quota_ = kAllOnes;
};

/// A sparse file inside a ScratchSpace, striped over its disks. Threads can share it.
/// Addresses, offsets and lengths must be multiples of kPageBytes, as direct I/O demands.
class ScratchFile {
 public:
  explicit ScratchFile(ScratchSpace& space) : space_(space) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { clear(); }

  void write(std::uint64_t offset, std::span<const std::byte> bytes);
  /// Parts that were never written have no defined content.
  void read(std::uint64_t offset, std::span<std::byte> bytes);
  /// Frees the whole extents before `offset`, which must not be used again.
  void release_before(std::uint64_t offset);
  void clear();

 private:
  struct Place {
    const File* disk;
    std::uint64_t offset;
    std::size_t length;  ///< As far as the extent goes.
  };
  Place locate(std::uint64_t offset, std::size_t length);

  ScratchSpace& space_;
  std::vector<ScratchSpace::Extent> extents_;
  std::size_t released_ = 0;
};

}  // namespace exsa
