#include "search/batches/stored_reads.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace exsa {
namespace {

constexpr std::uint64_t kBlockBytes = 128 * kKiB;

}  // namespace

StoredReads::Stream::Stream(Workspace& workspace)
    : file_(workspace.scratch()), block_(workspace.memory(), kBlockBytes) {}

void StoredReads::Stream::clear() {
  file_.clear();
  held_block_ = kAllOnes;
  mark_ = offset_ = 0;
}

void StoredReads::Stream::write(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const std::size_t count = std::min(bytes.size(), kBlockBytes - offset_ % kBlockBytes);
    std::copy_n(bytes.begin(), count, &block_[offset_ % kBlockBytes]);
    bytes = bytes.subspan(count);
    if ((offset_ += count) % kBlockBytes == 0) file_.write(offset_ - kBlockBytes, block_.bytes());
  }
}

void StoredReads::Stream::flush() {
  if (offset_ % kBlockBytes != 0) file_.write(round_down(offset_, kBlockBytes), block_.bytes());
}

void StoredReads::Stream::rewind() { offset_ = mark_; }

void StoredReads::Stream::read(std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    const std::uint64_t block = round_down(offset_, kBlockBytes);
    if (std::exchange(held_block_, block) != block) file_.read(block, block_.bytes());
    const std::size_t count = std::min(bytes.size(), block + kBlockBytes - offset_);
    std::copy_n(&block_[offset_ - block], count, bytes.begin());
    bytes = bytes.subspan(count);
    offset_ += count;
  }
}

void StoredReads::Stream::drop() {
  mark_ = offset_;
  file_.release_before(round_down(offset_, kBlockBytes));
}

StoredReads::StoredReads(Workspace& workspace) : sequences_(workspace), rest_(workspace) {}

std::uint64_t StoredReads::store(const ReadBatchSource& source, std::uint64_t bytes) {
  sequences_.clear();
  rest_.clear();
  stored_ = queries_ = letters_ = longest_ = 0;
  for (ReadBatch batch;
       sequences_.offset() + rest_.offset() <= bytes && stored_ < kMostBatches && source(batch);
       ++stored_) {
    batch.save(std::bind_front(&Stream::write, &sequences_),
               std::bind_front(&Stream::write, &rest_));
    queries_ += batch.size();
    letters_ += batch.letters();
    longest_ = std::max(longest_, batch.longest());
  }
  sequences_.flush();
  rest_.flush();
  return stored_;
}

ReadBatchSource StoredReads::read(const Progress& progress, Fields fields) {
  sequences_.rewind();
  rest_.rewind();
  ReadBatch::Source rest;
  if (fields == Fields::all) rest = std::bind_front(&Stream::read, &rest_);
  return [this, progress, rest, done = std::uint64_t{0}](ReadBatch& batch) mutable {
    if (done == selected_) return false;
    progress(share(done++, selected_));
    batch.load(std::bind_front(&Stream::read, &sequences_), rest);
    return true;
  };
}

void StoredReads::drop() {
  sequences_.drop();
  rest_.drop();
}

}  // namespace exsa
