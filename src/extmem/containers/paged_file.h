#pragma once

#include <cstddef>
#include <cstdint>

#include "extmem/memory/budget.h"
#include "io/file/data_file.h"
#include "util/bits.h"

namespace exsa {

/// How much of a file a reader keeps in memory, and how much it reads at once.
struct Caching {
  std::uint64_t bytes;
  std::uint64_t block_bytes;  ///< A power of two, and at least a page.

  /// For one pass in ascending order.
  static constexpr Caching sequential() { return {.bytes = 0, .block_bytes = 128 * kKiB}; }
  /// For a few scattered look-ups.
  static constexpr Caching random(std::uint64_t bytes) { return {bytes, kPageBytes}; }
  /// For about `reads` that are spread over a file of `file_bytes`, in roughly ascending order.
  static constexpr Caching ascending(std::uint64_t bytes, std::uint64_t file_bytes,
                                     std::uint64_t reads) {
    const bool is_dense = reads * kPageBytes * kPagedCost >= file_bytes;
    return {bytes, is_dense ? sequential().block_bytes : kPageBytes};
  }
  /// For many look-ups inside a stretch of the file that is a little shorter than `bytes`.
  static constexpr Caching window(std::uint64_t bytes) { return {bytes, 64 * kKiB}; }

  /// For a side file that is `divisor` times smaller.
  constexpr Caching part(std::uint64_t divisor) const {
    return {bytes / divisor, block_bytes > 16 * kKiB ? 16 * kKiB : block_bytes};
  }
};

/// One thread's access to a DataFile: in place where that is mapped or held, else through a cache
/// in which consecutive blocks never evict each other.
///
/// Memory: none if the file is mapped. Otherwise `caching.bytes`, but at least a block and a page.
class PagedFile {
 public:
  PagedFile(DataFile file, MemoryBudget& budget, const Caching& caching);

  /// The byte at `offset`, followed by at least DataFile::kSlack readable bytes, which are valid
  /// until the next call. An offset outside the file is an IndexError.
  const std::byte* at(std::uint64_t offset) {
    if (offset - begin_ >= length_) [[unlikely]] {
      turn_to(offset);
    }
    return data_ + (offset - begin_);
  }

  template <class Value>
  Value get(std::uint64_t index) {
    static_assert(sizeof(Value) <= DataFile::kSlack);
    return load<Value>(at(index * sizeof(Value)));
  }

  /// The bytes from `offset` to the end of its block; at least one.
  std::span<const std::byte> from(std::uint64_t offset) {
    const std::byte* first = at(offset);
    return {first, begin_ + block_length_ - offset};
  }

  void copy(std::uint64_t offset, std::span<std::byte> bytes);

  /// Starts loading into the processor's cache, if that takes no I/O.
  void prefetch(std::uint64_t offset) const {
    if (offset - begin_ < length_) __builtin_prefetch(data_ + (offset - begin_));
    // Otherwise GCC 12 takes a caller that only prefetches for one without effect, and drops it.
    asm volatile("");
  }

  const DataFile& file() const { return file_; }
  std::uint64_t size() const { return file_.size(); }
  bool is_mapped() const { return file_.mapping() != nullptr; }

 private:
  /// What a slot of the cache holds.
  struct Held {
    std::uint64_t block_after;  ///< Its block's number plus one, or zero.
    std::uint64_t bytes;
  };

  void turn_to(std::uint64_t offset);
  void show(const std::byte* data, std::uint64_t begin, std::uint64_t length);

  const std::byte* data_ = nullptr;
  std::uint64_t begin_ = 0;
  std::uint64_t length_ = 0;  ///< As far as the slack behind each byte is there too.
  std::uint64_t block_length_ = 0;

  DataFile file_;
  unsigned block_bits_ = 0;
  std::size_t slot_bytes_ = 0;
  Buffer<std::byte> slots_;
  Buffer<Held> held_;
};

}  // namespace exsa
