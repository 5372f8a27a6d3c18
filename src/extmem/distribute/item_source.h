#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "util/bits.h"

namespace exsa {

/// As `bits_for`.
constexpr unsigned wide_bits_for(Uint128 largest) {
  const auto top = static_cast<std::uint64_t>(largest >> 64);
  return top == 0 ? bits_for(static_cast<std::uint64_t>(largest)) : 64 + bits_for(top);
}

/// The items from `low` up to, but without, `high`. No item is all ones.
struct Bounds {
  Uint128 low = 0;
  Uint128 high = ~Uint128{0};

  bool contains(Uint128 item) const { return item - low < high - low; }
};

/// Makes one thread's items, chunk by chunk. Making them again for each pass costs far less than
/// storing them all.
class ItemScanner {
 public:
  /// No scanner holds more.
  static constexpr std::uint64_t kMemory = 1152 * kKiB;

  struct Selection {
    std::span<const Uint128> items;  ///< Valid until the next call.
    std::uint64_t below = 0;         ///< How many ranks the items less than the bounds take.
  };

  virtual ~ItemScanner() = default;

  virtual Selection scan(std::uint64_t chunk, const Bounds& bounds) = 0;
  /// For a source that is cut by Quantiles: the chunk's part of a sample of one rank in `stride`,
  /// chosen by `splitter_in`.
  virtual std::span<const Uint128> splitters(std::uint64_t /*chunk*/, std::uint64_t /*stride*/) {
    return {};
  }
};

/// Keeps those of a chunk's items that lie within some bounds, without a jump to mispredict.
class Selector {
 public:
  /// There must be room for every item that is offered.
  Selector(const Bounds& bounds, Uint128* room) : bounds_(bounds), first_(room), next_(room) {}

  void offer(Uint128 item, std::uint64_t ranks = 1) {
    *next_ = item;
    next_ += bounds_.contains(item);
    below_ += item < bounds_.low ? ranks : 0;
  }
  /// Faster for an item whose first word alone nearly always shows it to be within the bounds.
  void offer_likely(Uint128 item) {
    const auto top = [](Uint128 any) { return static_cast<std::uint64_t>(any >> 64); };
    if (top(item) > top(bounds_.low) && top(item) < top(bounds_.high)) [[likely]] {
      *next_++ = item;
    } else {
      offer(item);
    }
  }
  void count_below(std::uint64_t ranks) { below_ += ranks; }
  ItemScanner::Selection selection() const { return {{first_, next_}, below_}; }

 private:
  Bounds bounds_;
  Uint128* first_;
  Uint128* next_;
  std::uint64_t below_ = 0;
};

/// Of the block of `stride` numbers around `number`, the one whose item is a splitter. It is chosen
/// by a hash, since a fixed place in each block could fall in step with a periodic text.
constexpr std::uint64_t splitter_in(std::uint64_t number, std::uint64_t stride) {
  const std::uint64_t block = number & ~(stride - 1);
  const std::uint64_t mixed = block * 0x9e3779b97f4a7c15;
  return block | ((mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9 >> 40 & (stride - 1));
}

/// Many 128-bit items that can be made again and again, chunk by chunk, instead of being stored.
/// They sort fastest if they differ in their leading bits.
struct ItemSource {
  std::uint64_t chunk_count;
  /// The ranks that all items take, or an upper bound.
  std::uint64_t rank_count;
  std::function<std::unique_ptr<ItemScanner>()> make_scanner;
  /// Items that differ only in this many low bits are never parted by the end of a range.
  unsigned together_bits = 0;
  /// An item takes one rank, and as many more as these low bits of it say.
  std::uint64_t more_ranks_mask = 0;
};

/// A cut of all items into many ascending slices. Buckets, passes, checkpoints and shards are all
/// runs of slices, so a sort can be resumed, or shared out, with any amount of memory.
struct Slices {
  std::uint64_t count;  ///< At least one.
  /// Buckets are planned as if there were this many items, spread evenly over the slices.
  std::uint64_t planned_items;
  /// Where a slice begins. `count` gives where the last one ends.
  std::function<Uint128(std::uint64_t slice)> boundary;
  /// Whether each slice but the last has the item just below its end, or one that stays with it.
  bool end_at_items = false;
};

/// The number below `limit` with which the items of some source begin.
class LeadingField {
 public:
  explicit LeadingField(std::uint64_t limit) : limit_(limit), shift_(64 - bits_for(limit)) {}

  Uint128 place(std::uint64_t value) const { return Uint128{value << shift_} << 64; }
  std::uint64_t of(Uint128 item) const { return static_cast<std::uint64_t>(item >> 64) >> shift_; }
  /// The bits of an item after the field.
  unsigned bits_after() const { return 64 + shift_; }

  /// Slices of `unit` values each. It is a power of two, and no more than the source keeps
  /// together.
  Slices slices(std::uint64_t unit, std::uint64_t planned_items) const {
    return {.count = std::max<std::uint64_t>(1, divide_up(limit_, unit)),
            .planned_items = planned_items,
            .boundary = [*this, unit](std::uint64_t slice) {
              return place(std::min(slice * unit, limit_));
            }};
  }
  /// The `together_bits` that keep `unit` values together.
  unsigned together_bits(std::uint64_t unit) const {
    return std::min(127U, bits_after() + bits_for(unit) - 1);
  }

 private:
  std::uint64_t limit_;
  unsigned shift_;
};

}  // namespace exsa
