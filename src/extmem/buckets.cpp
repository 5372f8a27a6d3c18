#include "extmem/buckets.h"

#include <algorithm>
#include <atomic>
#include <bit>

#include "extmem/stxxl_file.h"

namespace exsa {

struct Buckets::Bucket {
  explicit Bucket(ScratchSpace& space) : file(space) {}

  StxxlFile file;
  std::atomic<std::uint64_t> stored_bytes = 0;
  std::atomic<std::uint64_t> item_bytes = 0;
  std::uint64_t taken_bytes = 0;
};

Buckets::Buckets(Workspace& workspace, std::size_t count)
    : workspace_(workspace), lease_(workspace.memory(), count * sizeof(Bucket)) {
  start_stxxl();
  while (buckets_.size() < count) buckets_.push_back(std::make_unique<Bucket>(workspace.scratch()));
}

Buckets::~Buckets() = default;

std::uint64_t Buckets::stored_bytes(std::size_t bucket) const {
  return buckets_[bucket]->stored_bytes;
}

std::uint64_t Buckets::item_bytes(std::size_t bucket) const { return buckets_[bucket]->item_bytes; }

std::size_t Buckets::read_bytes(std::size_t bucket, std::uint64_t offset,
                                std::span<std::byte> pages) {
  Bucket& source = *buckets_[bucket];
  const std::size_t count = std::min(pages.size(), source.stored_bytes - offset);
  source.file.scratch().read(offset, pages.first(count));
  return count;
}

std::size_t Buckets::take_bytes(std::size_t bucket, std::span<std::byte> pages) {
  Bucket& source = *buckets_[bucket];
  const std::size_t count = read_bytes(bucket, source.taken_bytes, pages);
  source.taken_bytes += count;
  const bool exhausted = source.taken_bytes == source.stored_bytes;
  source.file.scratch().release_before(exhausted ? kAllOnes : source.taken_bytes);
  return count;
}

/// A spare block, which may still be on its way to a disk.
struct BucketWriter::Transfer {
  std::byte* block;
  const StxxlFile* file = nullptr;
  stxxl::request_ptr request;

  void wait() {
    if (request.valid()) request->wait(false);
    request = nullptr;
  }

  void complete() {
    wait();
    if (file != nullptr) file->check();
  }
};

BucketWriter::BucketWriter(Buckets& buckets, std::uint64_t memory) : buckets_(buckets) {
  const std::size_t block_count = buckets.count() + kSpareBlocks;
  const std::uint64_t share = buckets.workspace_.buffer_bytes(memory / block_count);
  block_bytes_ = std::clamp(std::bit_floor(share), kPageBytes, ScratchSpace::kExtentBytes);
  memory_ = Buffer<std::byte>(buckets.workspace_.memory(), block_count * block_bytes_);
  for (std::byte* block = memory_.begin(); block != memory_.end(); block += block_bytes_) {
    if (blocks_.size() < buckets.count()) {
      blocks_.push_back({.next = block, .end = block + block_bytes_});
    } else {
      transfers_.push_back({.block = block});
    }
  }
}

BucketWriter::~BucketWriter() {
  for (Transfer& transfer : transfers_) transfer.wait();
}

void BucketWriter::submit(std::size_t bucket) {
  Block& block = blocks_[bucket];
  std::byte* const begin = block.end - block_bytes_;
  const std::size_t item_bytes = block.next - begin;
  const std::size_t stored_bytes = round_up(item_bytes, kPageBytes);
  std::fill(block.next, begin + stored_bytes, std::byte{0xff});

  Buckets::Bucket& target = *buckets_.buckets_[bucket];
  target.item_bytes += item_bytes;
  const std::uint64_t offset = target.stored_bytes.fetch_add(stored_bytes);
  if (!buckets_.workspace_.scratch().direct()) {
    // A copy from this core's cache takes less time than waking another thread.
    block.next = begin;
    return target.file.scratch().write(offset, {begin, stored_bytes});
  }

  Transfer& transfer = transfers_[oldest_++ % kSpareBlocks];
  transfer.complete();
  block = {.next = transfer.block, .end = transfer.block + block_bytes_};
  transfer.block = begin;
  transfer.file = &target.file;
  transfer.request = target.file.awrite(begin, offset, stored_bytes);
}

void BucketWriter::finish() {
  for (std::size_t bucket = 0; bucket < blocks_.size(); ++bucket) {
    if (blocks_[bucket].next != blocks_[bucket].end - block_bytes_) submit(bucket);
  }
  for (Transfer& transfer : transfers_) transfer.complete();
}

}  // namespace exsa
