#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "extmem/memory/budget.h"
#include "util/bits.h"

namespace exsa {

/// Sorts small sets of 128-bit items, one after another, into a batch that stays in the cache.
///
/// Radix steps on the leading bits in which a set differs cut it into groups of a few dozen. In a
/// group, each item is placed by counting the lesser ones. That is vector code on 31 bits of each,
/// and mispredicts no jump. Items that tie in those bits are sorted again, by their later ones.
class BinSorter {
 public:
  /// Smaller sets are worth joining.
  static constexpr std::size_t kGroupItems = 32;
  static constexpr std::size_t kMostItems = 8192;
  static constexpr std::size_t kBatchItems = 768;
  static constexpr std::uint64_t kMemory = (kBatchItems + 2 * kMostItems) * sizeof(Uint128);

  explicit BinSorter(MemoryBudget& budget)
      : batch_(budget, kBatchItems + kMostItems, Contents::any),
        spare_(budget, kMostItems, Contents::any) {}

  bool is_empty() const { return filled_ == 0; }
  bool has_room() const { return filled_ < kBatchItems; }
  /// Takes at most kMostItems, none of them all ones, and leaves them overwritten.
  void append_sorted(std::span<Uint128> items);
  /// The batch, which is valid until the next is begun.
  std::span<const Uint128> take() { return batch_.first(std::exchange(filled_, 0)); }

 private:
  Buffer<Uint128> batch_;
  Buffer<Uint128> spare_;
  std::size_t filled_ = 0;
};

}  // namespace exsa
