#include "extmem/merge/integer_sorter.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "extmem/merge/memory_sort.h"
#include "extmem/merge/run.h"
#include "extmem/merge/run_merger.h"

namespace exsa {
namespace {

/// Larger runs save no pass in practice, and only cost page faults and cache misses.
constexpr std::uint64_t kLargestBuffer = 1024 * kMiB;

}  // namespace

IntegerSorter::IntegerSorter(Workspace& workspace, std::uint64_t memory, unsigned words,
                             unsigned threads)
    : workspace_(workspace),
      memory_(std::max(memory, kLeastMemory) - RunWriter::kMemory),
      words_(words),
      threads_(threads == 0 ? workspace.threads() : threads) {
  const std::uint64_t bytes = workspace.buffer_bytes(std::min(memory_, kLargestBuffer));
  const std::uint64_t pages = std::max<std::uint64_t>(1, bytes / kPageBytes / words);
  buffer_ = Buffer<std::uint64_t>(workspace.memory(), pages * kItemsPerTrigger * words);
}

IntegerSorter::~IntegerSorter() = default;

void IntegerSorter::spill() {
  workspace_.monitor().keep_reporting();
  const std::span integers = buffer_.first(std::exchange(filled_, 0));
  sort_in_memory(integers, words_, threads_);
  RunWriter writer(workspace_, words_);
  writer.append(integers);
  runs_.push_back(writer.finish());
}

void IntegerSorter::park() {
  if (filled_ > 0) spill();
  buffer_ = {};
}

void IntegerSorter::sort() {
  if (runs_.empty()) return sort_in_memory(buffer_.first(filled_), words_, threads_);
  park();
  const std::size_t last_fan_in = merge_fan_in(workspace_, memory_, words_, size_);
  while (runs_.size() > last_fan_in) {
    // Merging no more runs than it takes spares the others a pass.
    const std::size_t surplus = runs_.size() - last_fan_in;
    std::size_t count = 2;
    std::uint64_t items = runs_[0]->size() + runs_[1]->size();
    for (; count <= surplus; ++count) {
      items += runs_[count]->size();
      if (count >= merge_fan_in(workspace_, memory_, words_, items)) break;
    }
    merge_first_runs(count);
  }
  merger_ = merge_runs(workspace_, memory_, words_, std::exchange(runs_, {}));
}

void IntegerSorter::merge_first_runs(std::size_t count) {
  const auto end = runs_.begin() + static_cast<std::ptrdiff_t>(count);
  const auto merger = merge_runs(workspace_, memory_, words_,
                                 {std::move_iterator(runs_.begin()), std::move_iterator(end)});
  runs_.erase(runs_.begin(), end);
  RunWriter writer(workspace_, words_);
  for (auto batch = merger->next_batch(); !batch.empty(); batch = merger->next_batch()) {
    workspace_.monitor().keep_reporting();
    writer.append(batch);
  }
  runs_.push_back(writer.finish());
}

std::span<const std::uint64_t> IntegerSorter::next_batch() {
  if (merger_) workspace_.monitor().keep_reporting();
  const std::span<const std::uint64_t> batch =
      merger_ ? merger_->next_batch() : buffer_.first(std::exchange(filled_, 0));
  if (batch.empty()) {
    merger_.reset();
    buffer_ = {};
  }
  return batch;
}

}  // namespace exsa
