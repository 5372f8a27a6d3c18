#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "extmem/memory.h"
#include "util/bits.h"

namespace exsa {

/// Sorts small sets of 128-bit items, one after another, into a batch that stays in the cache.
///
/// Vector code sorts 32-bit integers several times as fast. So each item gets such a proxy: the
/// leading bits of those in which the set differs, followed by the item's place. Items whose
/// proxies tie are sorted again in the same way, by their later bits.
class CellSorter {
 public:
  /// A set of up to this size takes one round of a sorting network.
  static constexpr std::size_t kBestItems = 128;
  static constexpr std::size_t kMostItems = 8192;
  static constexpr std::size_t kBatchItems = 1024;
  static constexpr std::uint64_t kMemory =
      (kBatchItems + kMostItems) * sizeof(Uint128) + kMostItems * sizeof(std::uint32_t);

  explicit CellSorter(MemoryBudget& budget)
      : batch_(budget, kBatchItems + kMostItems), proxies_(budget, kMostItems) {}

  bool is_empty() const { return filled_ == 0; }
  bool has_room() const { return filled_ < kBatchItems; }
  /// Takes at most kMostItems, and leaves them overwritten.
  void append_sorted(std::span<Uint128> items);
  /// The batch, which is valid until the next is begun.
  std::span<const Uint128> take() { return batch_.first(std::exchange(filled_, 0)); }

 private:
  Buffer<Uint128> batch_;
  Buffer<std::uint32_t> proxies_;
  std::size_t filled_ = 0;
};

}  // namespace exsa
