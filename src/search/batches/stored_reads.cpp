#include "search/batches/stored_reads.h"

#include <algorithm>

namespace exsa {
namespace {

constexpr std::uint64_t kBlockBytes = 128 * kKiB;

}  // namespace

StoredReads::StoredReads(Workspace& workspace)
    : file_(workspace.scratch()), block_(workspace.memory(), kBlockBytes) {}

std::uint64_t StoredReads::store(const ReadBatchSource& source, std::uint64_t bytes) {
  file_.clear();
  stored_ = queries_ = letters_ = longest_ = part_offset_ = offset_ = 0;
  const auto write = [this](std::span<const std::byte> piece) {
    while (!piece.empty()) {
      const std::size_t count = std::min(piece.size(), kBlockBytes - offset_ % kBlockBytes);
      std::copy_n(piece.begin(), count, &block_[offset_ % kBlockBytes]);
      piece = piece.subspan(count);
      if ((offset_ += count) % kBlockBytes == 0) file_.write(offset_ - kBlockBytes, block_.bytes());
    }
  };
  for (ReadBatch batch; offset_ <= bytes && stored_ < kMostBatches && source(batch); ++stored_) {
    batch.save(write);
    queries_ += batch.size();
    letters_ += batch.letters();
    longest_ = std::max(longest_, batch.longest());
  }
  if (offset_ % kBlockBytes != 0) file_.write(round_down(offset_, kBlockBytes), block_.bytes());
  return stored_;
}

ReadBatchSource StoredReads::read(const Progress& progress) {
  offset_ = part_offset_;
  return [this, progress, done = std::uint64_t{0}, held = kAllOnes](ReadBatch& batch) mutable {
    if (done == selected_) return false;
    progress(share(done++, selected_));
    batch.load([&](std::span<std::byte> piece) {
      while (!piece.empty()) {
        const std::uint64_t block = round_down(offset_, kBlockBytes);
        if (std::exchange(held, block) != block) file_.read(block, block_.bytes());
        const std::size_t count = std::min(piece.size(), block + kBlockBytes - offset_);
        std::copy_n(&block_[offset_ - block], count, piece.begin());
        piece = piece.subspan(count);
        offset_ += count;
      }
    });
    return true;
  };
}

void StoredReads::drop() {
  part_offset_ = offset_;
  file_.release_before(round_down(offset_, kBlockBytes));
}

}  // namespace exsa
