#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <functional>

#include "extmem/item_source.h"
#include "extmem/memory.h"
#include "io/file/file.h"

namespace exsa {

/// A list of pairs of integers, to which threads append in any order.
class PairFile {
 public:
  /// One thread's buffer. Call `flush` at the end.
  class Writer {
   public:
    static constexpr std::uint64_t kMemory = 64 * kKiB;

    Writer(PairFile& pairs, MemoryBudget& budget) : pairs_(pairs), buffer_(budget, kMemory) {}

    void push(std::uint64_t first, std::uint64_t second) {
      std::memcpy(&buffer_[filled_], &first, sizeof first);
      std::memcpy(&buffer_[filled_ + pairs_.width_], &second, sizeof second);
      filled_ += 2 * pairs_.width_;
      if (filled_ > kMemory - 2 * sizeof first) flush();
    }

    void flush() {
      pairs_.file_.write(pairs_.bytes_.fetch_add(filled_), buffer_.first(filled_));
      filled_ = 0;
    }

   private:
    PairFile& pairs_;
    Buffer<std::byte> buffer_;
    std::size_t filled_ = 0;
  };

  /// Each integer takes `width` bytes.
  PairFile(File file, unsigned width)
      : file_(std::move(file)), width_(width), bytes_(file_.size()) {}

  std::uint64_t size() const { return bytes_ / 2 / width_; }
  void close() { file_.close(); }

  /// The pairs as items for a RangeSort. `make` may leave one out by returning all ones.
  ItemSource items(std::function<Uint128(std::uint64_t first, std::uint64_t second)> make,
                   MemoryBudget& budget) const;

 private:
  class Scanner;

  File file_;
  unsigned width_;
  std::atomic<std::uint64_t> bytes_;
};

}  // namespace exsa
