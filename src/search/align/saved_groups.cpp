#include "search/align/saved_groups.h"

#include <algorithm>
#include <utility>

namespace exsa {

ScratchFile& SavedGroups::add_file() {
  const std::lock_guard lock(mutex_);
  return files_.emplace_back(workspace_.scratch());
}

SavedGroups::Writer::Writer(SavedGroups& groups)
    : groups_(groups), file_(groups.add_file()), block_(groups.workspace_.memory(), kBlockBytes) {}

void SavedGroups::Writer::start_batch(std::uint64_t batch) {
  groups_.starts_[batch] = {&file_, offset_};
}

void SavedGroups::Writer::write(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const std::size_t count = std::min(bytes.size(), kBlockBytes - offset_ % kBlockBytes);
    std::copy_n(bytes.begin(), count, &block_[offset_ % kBlockBytes]);
    bytes = bytes.subspan(count);
    if ((offset_ += count) % kBlockBytes == 0) file_.write(offset_ - kBlockBytes, block_.bytes());
  }
}

void SavedGroups::Writer::finish() {
  if (offset_ % kBlockBytes != 0) file_.write(round_down(offset_, kBlockBytes), block_.bytes());
}

SavedGroups::Reader::Reader(SavedGroups& groups)
    : groups_(groups), block_(groups.workspace_.memory(), kBlockBytes) {}

void SavedGroups::Reader::start_batch(std::uint64_t batch) {
  file_ = groups_.starts_[batch].file;
  offset_ = groups_.starts_[batch].offset;
  has_block_ = false;
}

void SavedGroups::Reader::read(std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    if (!std::exchange(has_block_, true) || offset_ % kBlockBytes == 0) {
      file_->read(round_down(offset_, kBlockBytes), block_.bytes());
    }
    const std::size_t count = std::min(bytes.size(), kBlockBytes - offset_ % kBlockBytes);
    std::copy_n(&block_[offset_ % kBlockBytes], count, bytes.begin());
    bytes = bytes.subspan(count);
    offset_ += count;
  }
}

}  // namespace exsa
