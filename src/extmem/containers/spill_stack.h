#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "extmem/memory/workspace.h"

namespace exsa {

/// A stack of any depth, whose top stays in memory.
///
/// I/O:    None while it fits. Beyond that, it holds two blocks and moves one at a time, so a whole
///         block of pushes or pops lies between two transfers, however they alternate.
/// Memory: `memory` bytes, but at least two pages.
template <class Item>
class SpillStack {
  static_assert(sizeof(Item) <= kPageBytes);

 public:
  static constexpr std::uint64_t kDefaultMemory = 256 * kKiB;

  explicit SpillStack(Workspace& workspace, std::uint64_t memory = kDefaultMemory)
      : block_bytes_(
            std::max(kPageBytes, round_down(workspace.buffer_bytes(memory) / 2, kPageBytes))),
        block_items_(block_bytes_ / sizeof(Item)),
        items_(workspace.memory(), 2 * block_items_),
        next_(items_.begin()),
        end_(items_.end()),
        file_(workspace.scratch()) {}

  bool empty() const { return next_ == items_.begin(); }
  std::uint64_t size() const { return spilled_blocks_ * block_items_ + (next_ - items_.begin()); }

  /// Valid until the next push or pop. The stack must not be empty.
  Item& top() { return next_[-1]; }

  void push(Item item) {
    if (next_ == end_) [[unlikely]] {
      spill();
    }
    *next_++ = item;
  }

  Item pop() {
    const Item item = *--next_;
    if (empty() && spilled_blocks_ > 0) [[unlikely]] {
      refill();
    }
    return item;
  }

  void clear() {
    next_ = items_.begin();
    spilled_blocks_ = 0;
  }

 private:
  void spill() {
    file_.write(spilled_blocks_++ * block_bytes_, items_.bytes().first(block_bytes_));
    next_ = std::copy(items_.begin() + block_items_, end_, items_.begin());
  }

  void refill() {
    file_.read(--spilled_blocks_ * block_bytes_, items_.bytes().first(block_bytes_));
    next_ = items_.begin() + block_items_;
  }

  std::size_t block_bytes_;
  std::size_t block_items_;
  Buffer<Item> items_;  ///< Two blocks.
  Item* next_;
  Item* end_;
  ScratchFile file_;
  std::uint64_t spilled_blocks_ = 0;
};

}  // namespace exsa
