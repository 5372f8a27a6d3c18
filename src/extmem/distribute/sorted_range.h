#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "extmem/distribute/item_source.h"
#include "util/span.h"

namespace exsa {

/// The items of a source within some bounds, in order.
struct SortedRange {
  Bounds bounds;
  Span ranks;  ///< Among all items of the source.
  /// The greatest item below the bounds, or zero. It may differ in the bits that stay together. A
  /// sort may start in the middle of its slices only if they end at items.
  Uint128 previous;
  /// Empty at the end.
  std::function<std::span<const Uint128>()> next_batch;

  template <class Visitor>
  void for_each(Visitor visit) const {
    for (auto batch = next_batch(); !batch.empty(); batch = next_batch()) {
      for (const Uint128 item : batch) visit(item);
    }
  }

  /// Calls `visit(previous, items)` for up to `most` items at a time.
  template <class Visitor>
  void for_each_step(std::size_t most, Visitor visit) const {
    Uint128 last = previous;
    for (auto batch = next_batch(); !batch.empty(); batch = next_batch()) {
      // Even steps, so that none is tiny.
      const std::size_t step = divide_up(batch.size(), divide_up(batch.size(), most));
      for (std::size_t done = 0; done < batch.size(); done += step) {
        const std::span items = batch.subspan(done, std::min(step, batch.size() - done));
        visit(std::exchange(last, items.back()), items);
      }
    }
  }
};

/// One thread's use of sorted ranges, which come in no set order.
class RangeConsumer {
 public:
  RangeConsumer() = default;
  RangeConsumer(const RangeConsumer&) = delete;
  RangeConsumer& operator=(const RangeConsumer&) = delete;
  virtual ~RangeConsumer() = default;

  virtual void consume(const SortedRange& range) = 0;
  /// Follows the last range of a pass.
  virtual void finish() = 0;
};

struct Consumers {
  std::uint64_t memory;  ///< What each takes of the budget.
  std::function<std::unique_ptr<RangeConsumer>()> make;
};

/// What is known of some items before they are sorted.
struct ItemTally {
  Uint128 greatest = 0;
  std::uint64_t ranks = 0;

  void add(Uint128 item, std::uint64_t more_ranks_mask) {
    if (item > greatest) [[unlikely]] {
      greatest = item;
    }
    ranks += 1 + (static_cast<std::uint64_t>(item) & more_ranks_mask);
  }
};

}  // namespace exsa
