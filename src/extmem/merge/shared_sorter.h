#pragma once

#include <array>
#include <cstddef>
#include <mutex>

#include "extmem/merge/sorter.h"

namespace exsa {

/// A Sorter that several threads fill at once, each through a Feeder of its own.
template <WordItem Item>
class SharedSorter : public Sorter<Item> {
 public:
  using Sorter<Item>::Sorter;

  /// Nothing is handed over on destruction, where an error could not be reported: call `flush`.
  class Feeder {
   public:
    explicit Feeder(SharedSorter& sorter) : sorter_(sorter) {}

    void push(const Item& item) {
      items_[count_++] = item;
      if (count_ == items_.size()) flush();
    }

    void flush() {
      const std::lock_guard lock(sorter_.mutex_);
      for (std::size_t at = 0; at < count_; ++at) sorter_.push(items_[at]);
      count_ = 0;
    }

   private:
    SharedSorter& sorter_;
    std::array<Item, 16 * kKiB / sizeof(Item)> items_;
    std::size_t count_ = 0;
  };

 private:
  std::mutex mutex_;
};

}  // namespace exsa
