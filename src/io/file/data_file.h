#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "io/file/file.h"

namespace exsa {

/// XXH3 with 64 bits.
std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t seed = 0);

/// Reading a page alone costs about this many times as much as in a long read or through a mapping.
inline constexpr std::uint64_t kPagedCost = 4;

/// A finished binary file, whose pages may have checksums. Copies share it, across threads too.
class DataFile {
 public:
  /// Readers may touch this many bytes beyond any offset inside the file.
  static constexpr std::size_t kSlack = 32;

  /// The page checksums of one file, within a file that holds those of many.
  struct Checksums {
    std::shared_ptr<const File> file;
    std::uint64_t offset = 0;
  };

  DataFile() = default;
  explicit DataFile(const std::filesystem::path& path);
  DataFile(const std::filesystem::path& path, Checksums checksums);
  /// What has been written so far to an open file, which need not have a name.
  explicit DataFile(std::shared_ptr<const File> file);

  bool is_open() const { return file_ != nullptr; }
  std::uint64_t size() const { return size_; }
  const std::filesystem::path& path() const { return file_->path(); }

  /// Reads whole pages from a page boundary, as far as the file goes, and returns the byte count.
  /// Throws IndexError if a page does not match its checksum.
  std::size_t read_pages(std::uint64_t offset, std::span<std::byte> pages) const;

  using Meter = std::shared_ptr<std::atomic<std::uint64_t>>;
  /// Makes `read_pages` add the bytes that it reads to `meter`, on this copy and on later copies of
  /// it.
  void set_meter(Meter meter) { meter_ = std::move(meter); }

  /// Maps the file and checks every page. The caller answers for the resident size.
  void map(unsigned threads);
  /// As `map`, but not before `mapping_for` finds that it pays, on this copy or on a later one.
  void allow_mapping(unsigned threads);
  /// The whole content, followed by kSlack zeros, or null if the file is not mapped.
  const std::byte* mapping() const;
  /// The same for a reader that is about to read `bytes` through single pages. If mapping is
  /// allowed, and those pages and all so far would cost about as much, it maps the file.
  const std::byte* mapping_for(std::uint64_t bytes) const;

  /// Bytes of the file that are in memory, from `offset` on. At least kSlack more can be read.
  struct HeldBytes {
    std::uint64_t offset = 0;
    std::span<const std::byte> bytes;
  };
  /// What `hold` takes for the bytes from `begin` to `end`.
  static std::uint64_t bytes_to_hold(std::uint64_t begin, std::uint64_t end);
  /// Reads those bytes to the start of `room`, where readers made from this copy will find them.
  void hold(std::uint64_t begin, std::uint64_t end, std::span<std::byte> room);
  const HeldBytes& held() const { return held_; }

  [[noreturn]] void throw_damaged(std::uint64_t offset) const;

 private:
  struct Mapping;

  std::shared_ptr<const std::byte> make_mapping() const;
  void check_pages(std::uint64_t offset, std::span<const std::byte> bytes) const;

  std::shared_ptr<const File> file_;
  std::uint64_t size_ = 0;
  Checksums checksums_;
  std::shared_ptr<Mapping> mapping_;
  HeldBytes held_;
  Meter meter_;
};

}  // namespace exsa
