#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "extmem/merge/shared_sorter.h"

namespace exsa {

/// Hash-partitioned sorters: any thread can fill them, and then each is read by a thread of its
/// own. This serves where only the order among items of the same class matters.
template <WordItem Item>
class SorterSet {
 public:
  /// One thread's way in. Call `flush` at the end.
  class Feeder {
   public:
    explicit Feeder(SorterSet& set) : feeders_(set.sorters_.begin(), set.sorters_.end()) {}

    /// All items of a class go to one sorter.
    void push(std::uint64_t item_class, const Item& item) {
      const std::uint64_t spread = item_class * 0x9e3779b97f4a7c15 >> 32;
      feeders_[spread * feeders_.size() >> 32].push(item);
    }
    void flush() {
      for (auto& feeder : feeders_) feeder.flush();
    }

   private:
    std::vector<typename SharedSorter<Item>::Feeder> feeders_;
  };

  SorterSet(Workspace& workspace, unsigned count, std::uint64_t memory,
            const FieldBits<Item>& bits) {
    while (sorters_.size() < count) sorters_.emplace_back(workspace, memory / count, bits);
  }

  Sorter<Item>& operator[](std::size_t number) { return sorters_[number]; }

  std::uint64_t size() const {
    std::uint64_t total = 0;
    for (const auto& sorter : sorters_) total += sorter.size();
    return total;
  }

 private:
  std::deque<SharedSorter<Item>> sorters_;
};

}  // namespace exsa
