#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "extmem/memory/workspace.h"
#include "extmem/merge/item_stream.h"

namespace exsa {

class Run;

/// Sorts integers of one to four words, low word first: runs by vqsort, merged by STXXL.
///
/// I/O:    None if all fit in memory. Otherwise one write and one read of the data, and as much
///         again each time the number of runs exceeds the number of blocks that fit in memory.
/// Memory: `memory` bytes, at least kLeastMemory, from the workspace's budget.
class IntegerSorter final : public BatchSource {
 public:
  static constexpr std::uint64_t kLeastMemory = 256 * kKiB;

  /// `threads` sort each run; zero stands for all of the workspace's.
  IntegerSorter(Workspace& workspace, std::uint64_t memory, unsigned words, unsigned threads = 0);
  ~IntegerSorter() override;

  /// Room for the next integer.
  std::uint64_t* append() {
    if (filled_ == buffer_.size()) spill();
    ++size_;
    filled_ += words_;
    return &buffer_[filled_ - words_];
  }
  std::uint64_t size() const { return size_; }

  /// Writes the last run, and frees the buffer.
  void park();
  void sort();
  std::span<const std::uint64_t> next_batch() override;

 private:
  void spill();
  void merge_first_runs(std::size_t count);

  Workspace& workspace_;
  std::uint64_t memory_;
  unsigned words_;
  unsigned threads_;
  Buffer<std::uint64_t> buffer_;
  std::size_t filled_ = 0;
  std::uint64_t size_ = 0;
  std::vector<std::unique_ptr<Run>> runs_;
  std::unique_ptr<BatchSource> merger_;
};

}  // namespace exsa
