#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

#include "extmem/paged_file.h"
#include "io/file/file.h"

namespace exsa {

/// Reads a file of little-endian integers that take `width` bytes each.
class IntegerReader {
 public:
  IntegerReader(DataFile file, unsigned width, MemoryBudget& budget, const Caching& caching)
      : bytes_(std::move(file), budget, caching), width_(width), mask_(low_bits(8 * width)) {}

  std::uint64_t operator[](std::uint64_t index) {
    return load<std::uint64_t>(bytes_.at(index * width_)) & mask_;
  }
  void prefetch(std::uint64_t index) const { bytes_.prefetch(index * width_); }
  std::uint64_t size() const { return bytes_.size() / width_; }

 private:
  PagedFile bytes_;
  unsigned width_;
  std::uint64_t mask_;
};

/// Writes consecutive integers of `width` bytes. Several writers can fill parts of one file.
/// Nothing is written on destruction, where an error could not be reported: call `flush`.
class IntegerWriter {
 public:
  static constexpr std::uint64_t kMemory = 128 * kKiB;

  IntegerWriter(const File& file, unsigned width, MemoryBudget& budget, std::uint64_t first = 0)
      : file_(file), width_(width), offset_(first * width), buffer_(budget, kMemory) {}

  void push(std::uint64_t value) {
    std::memcpy(&buffer_[filled_], &value, sizeof value);
    filled_ += width_;
    if (filled_ > kMemory - sizeof value) [[unlikely]] {
      flush();
    }
  }

  /// As `push` for each of a few thousand values at most, but faster.
  void append(std::span<const std::uint64_t> values) {
    if (filled_ + values.size_bytes() > kMemory - sizeof values[0]) flush();
    std::byte* next = &buffer_[filled_];
    const std::uint64_t width = width_;
    for (const std::uint64_t value : values) {
      std::memcpy(next, &value, sizeof value);
      next += width;
    }
    filled_ += values.size() * width;
  }

  /// Appends a few thousand integers at most that are already encoded.
  void append_bytes(std::span<const std::byte> bytes) {
    if (filled_ + bytes.size() > kMemory - sizeof(std::uint64_t)) flush();
    std::ranges::copy(bytes, &buffer_[filled_]);
    filled_ += bytes.size();
  }

  void flush() {
    file_.write(offset_, buffer_.first(filled_));
    offset_ += std::exchange(filled_, 0);
  }

  /// The index of the next integer.
  std::uint64_t index() const { return (offset_ + filled_) / width_; }

 private:
  const File& file_;
  std::uint64_t width_;
  std::uint64_t offset_;
  Buffer<std::byte> buffer_;
  std::size_t filled_ = 0;
};

}  // namespace exsa
