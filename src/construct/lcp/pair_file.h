#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>

#include "extmem/integer_file.h"

namespace exsa {

/// A list of pairs of positions, to which threads append in any order. A checkpoint keeps its
/// length, so whatever a killed run wrote beyond that is overwritten.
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

  /// Opens or creates the file, of which the first `size` pairs count.
  PairFile(const std::filesystem::path& path, unsigned width, std::uint64_t size)
      : file_(File::update(path)), width_(width), bytes_(size * 2 * width) {}

  std::uint64_t size() const { return bytes_ / 2 / width_; }
  void close() { file_.close(); }

  template <class Visitor>
  void for_each(MemoryBudget& budget, Visitor visit) const {
    IntegerReader numbers(DataFile(file_.path()), width_, budget, Caching::sequential());
    for (std::uint64_t pair = 0, count = size(); pair < count; ++pair) {
      const std::uint64_t first = numbers[2 * pair];
      visit(first, numbers[2 * pair + 1]);
    }
  }

 private:
  File file_;
  unsigned width_;
  std::atomic<std::uint64_t> bytes_;
};

}  // namespace exsa
