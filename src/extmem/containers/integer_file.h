#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <utility>

#include "extmem/containers/paged_file.h"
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

  /// Stores bytes at an offset. All calls but the last end at a page's end.
  using Sink = std::function<void(std::uint64_t offset, std::span<const std::byte> bytes)>;

  IntegerWriter(const File& file, unsigned width, MemoryBudget& budget, std::uint64_t first = 0)
      : IntegerWriter(std::bind_front(&File::write, &file), width, budget, first) {}
  IntegerWriter(Sink sink, unsigned width, MemoryBudget& budget, std::uint64_t first = 0)
      : sink_(std::move(sink)),
        width_(width),
        offset_(first * width),
        buffer_(budget, kMemory, Contents::any) {}

  void push(std::uint64_t value) {
    std::memcpy(&buffer_[filled_], &value, sizeof value);
    advance(width_);
  }

  /// As `push` for each value, but faster.
  void append(std::span<const std::uint64_t> values) {
    const std::uint64_t width = width_;
    while (!values.empty()) {
      const std::size_t count = std::min(values.size(), (kFull - filled_) / width + 1);
      std::byte* next = &buffer_[filled_];
      for (const std::uint64_t value : values.first(count)) {
        std::memcpy(next, &value, sizeof value);
        next += width;
      }
      values = values.subspan(count);
      advance(count * width);
    }
  }

  /// Appends integers that are already encoded.
  void append_bytes(std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
      const std::size_t count = std::min(bytes.size(), kMemory - filled_);
      std::copy_n(bytes.begin(), count, &buffer_[filled_]);
      bytes = bytes.subspan(count);
      advance(count);
    }
  }

  void flush() { write_front(filled_); }
  /// Flushes, and goes on at another place.
  void move_to(std::uint64_t index) {
    flush();
    offset_ = index * width_;
  }

  /// The index of the next integer.
  std::uint64_t index() const { return (offset_ + filled_) / width_; }

 private:
  /// An integer of any width is stored as eight bytes, so that much must stay free.
  static constexpr std::uint64_t kFull = kMemory - sizeof(std::uint64_t);

  void advance(std::size_t bytes) {
    filled_ += bytes;
    if (filled_ > kFull) [[unlikely]] {
      write_front(filled_ - (offset_ + filled_) % kPageBytes);
    }
  }
  void write_front(std::size_t count) {
    if (count == 0) return;
    sink_(offset_, buffer_.first(count));
    offset_ += count;
    filled_ -= count;
    std::memmove(buffer_.data(), &buffer_[count], filled_);
  }

  Sink sink_;
  std::uint64_t width_;
  std::uint64_t offset_;
  Buffer<std::byte> buffer_;
  std::size_t filled_ = 0;
};

}  // namespace exsa
