#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "util/bits.h"

namespace exsa {

/// The items from `low` up to, but without, `high`. No item is all ones.
struct Bounds {
  Uint128 low = 0;
  Uint128 high = ~Uint128{0};
};

/// Makes one thread's items from the text, chunk by chunk. Making them again for each pass costs
/// far less than storing them all.
class ItemScanner {
 public:
  /// No scanner holds more.
  static constexpr std::uint64_t kMemory = 1024 * kKiB;

  struct Selection {
    std::span<const Uint128> items;  ///< Valid until the next call.
    std::uint64_t below = 0;         ///< How many items were less than the bounds.
  };

  virtual ~ItemScanner() = default;

  virtual Selection scan(std::uint64_t chunk, const Bounds& bounds) = 0;
  /// The chunk's part of a sample of one item in `stride`, chosen by `splitter_in`, which cuts all
  /// items into even ranges as in sample sort. A splitter may have its low bits cleared, so that no
  /// cut falls among items that must stay together.
  virtual std::span<const Uint128> splitters(std::uint64_t chunk, std::uint64_t stride) = 0;
};

/// Of the block of `stride` numbers around `number`, the one whose item is a splitter. It is chosen
/// by a hash, since a fixed place in each block could fall in step with a periodic text.
constexpr std::uint64_t splitter_in(std::uint64_t number, std::uint64_t stride) {
  const std::uint64_t block = number & ~(stride - 1);
  const std::uint64_t mixed = block * 0x9e3779b97f4a7c15;
  return block | ((mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9 >> 40 & (stride - 1));
}

/// Many 128-bit items that can be made again and again, chunk by chunk, instead of being stored.
struct ItemSource {
  std::uint64_t chunk_count;
  std::uint64_t item_count;
  std::function<std::unique_ptr<ItemScanner>()> make_scanner;
};

}  // namespace exsa
