#pragma once

#include <cstdint>

#include "extmem/merge/shared_sorter.h"
#include "search/batches/stored_reads.h"

namespace exsa {

/// One thread's share of what a sweep found: the items of its current ReadBatch, out of a sorter
/// whose items have as their first field `read`, from StoredReads::read_number.
///
/// The items are copied while it is this thread's turn at the input, so threads answer side by
/// side. If they do not all fit, the thread keeps its turn, and takes the rest as it goes.
template <WordItem Item>
class BatchFindings {
 public:
  BatchFindings(Sorter<Item>& sorted, Workspace& workspace, std::uint64_t memory)
      : sorted_(sorted),
        items_(workspace.memory(), divide_up(workspace.buffer_bytes(memory), sizeof(Item))) {}

  /// For BatchWorker::prepare, whose result this is.
  bool prepare(const BatchTurn& turn) {
    batch_ = turn.number;
    refill();
    return has_more_;
  }

  /// Takes the next item of a read, or returns null. It is valid until the next call. Reads must be
  /// taken in ascending order, and each to its end.
  const Item* next(std::uint32_t read) {
    if (taken_ == filled_ && has_more_) refill();
    return taken_ < filled_ && items_[taken_].read == read ? &items_[taken_++] : nullptr;
  }

 private:
  void refill() {
    const auto is_of_batch = [this] {
      return !sorted_.empty() && sorted_->read >> ReadBatch::kCountBits == batch_;
    };
    for (taken_ = filled_ = 0; filled_ < items_.size() && is_of_batch(); ++sorted_) {
      items_[filled_++] = *sorted_;
    }
    has_more_ = is_of_batch();
  }

  Sorter<Item>& sorted_;
  Buffer<Item> items_;
  std::uint64_t batch_ = 0;
  std::size_t filled_ = 0;
  std::size_t taken_ = 0;
  bool has_more_ = false;
};

}  // namespace exsa
