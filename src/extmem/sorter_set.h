#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "extmem/shared_sorter.h"

namespace exsa {

/// Sorters that any thread can fill, and that threads then read side by side, one each. It serves
/// where only the order within a class of records matters.
template <WordRecord Record>
class SorterSet {
 public:
  /// One thread's way in. Call `flush` at the end.
  class Feeder {
   public:
    explicit Feeder(SorterSet& set) : feeders_(set.sorters_.begin(), set.sorters_.end()) {}

    /// All records of a class go to one sorter.
    void push(std::uint64_t record_class, const Record& record) {
      const std::uint64_t spread = record_class * 0x9e3779b97f4a7c15 >> 32;
      feeders_[spread * feeders_.size() >> 32].push(record);
    }
    void flush() {
      for (auto& feeder : feeders_) feeder.flush();
    }

   private:
    std::vector<typename SharedSorter<Record>::Feeder> feeders_;
  };

  SorterSet(Workspace& workspace, unsigned count, std::uint64_t memory,
            const FieldBits<Record>& bits) {
    while (sorters_.size() < count) sorters_.emplace_back(workspace, memory / count, bits);
  }

  Sorter<Record>& operator[](std::size_t number) { return sorters_[number]; }

  std::uint64_t size() const {
    std::uint64_t total = 0;
    for (const auto& sorter : sorters_) total += sorter.size();
    return total;
  }

 private:
  std::deque<SharedSorter<Record>> sorters_;
};

}  // namespace exsa
