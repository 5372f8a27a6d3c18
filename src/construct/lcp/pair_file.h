#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <functional>

#include "extmem/containers/integer_file.h"
#include "extmem/distribute/item_source.h"
#include "io/file/file.h"

namespace exsa {

/// A list of pairs of integers, to which threads append in any order. Unlike scratch data, it is
/// a work file that a checkpoint keeps.
class PairFile {
 public:
  /// One thread's buffer. Call `flush` at the end.
  class Writer {
   public:
    static constexpr std::uint64_t kMemory = IntegerWriter::kMemory;

    Writer(PairFile& pairs, MemoryBudget& budget)
        : integers_(
              [&pairs](std::uint64_t /*offset*/, std::span<const std::byte> bytes) {
                pairs.file_.write(pairs.bytes_.fetch_add(bytes.size()), bytes);
              },
              pairs.width_, budget) {}

    void push(std::uint64_t first, std::uint64_t second) {
      integers_.push(first);
      integers_.push(second);
      // Left to itself, the writer would flush at a page's end, which may part a pair.
      if (integers_.index() % (kMemory / 2 / sizeof first) == 0) flush();
    }
    void flush() { integers_.flush(); }

   private:
    IntegerWriter integers_;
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
