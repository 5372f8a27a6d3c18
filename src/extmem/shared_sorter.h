#pragma once

#include <array>
#include <cstddef>
#include <mutex>

#include "extmem/sorter.h"

namespace exsa {

/// A Sorter that several threads fill at once, each through a Feeder of its own.
template <WordRecord Record>
class SharedSorter : public Sorter<Record> {
 public:
  using Sorter<Record>::Sorter;

  /// Nothing is handed over on destruction, where an error could not be reported: call `flush`.
  class Feeder {
   public:
    explicit Feeder(SharedSorter& sorter) : sorter_(sorter) {}

    void push(const Record& record) {
      records_[count_++] = record;
      if (count_ == records_.size()) flush();
    }

    void flush() {
      const std::lock_guard lock(sorter_.mutex_);
      for (std::size_t at = 0; at < count_; ++at) sorter_.push(records_[at]);
      count_ = 0;
    }

   private:
    SharedSorter& sorter_;
    std::array<Record, 16 * kKiB / sizeof(Record)> records_;
    std::size_t count_ = 0;
  };

 private:
  std::mutex mutex_;
};

}  // namespace exsa
