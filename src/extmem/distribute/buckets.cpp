#include "extmem/distribute/buckets.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

namespace exsa {

struct Buckets::Bucket {
  explicit Bucket(ScratchSpace& space) : file(space) {}

  ScratchFile file;
  std::atomic<std::uint64_t> stored_bytes = 0;
  std::atomic<std::uint64_t> item_bytes = 0;
  std::uint64_t taken_bytes = 0;
};

Buckets::Buckets(Workspace& workspace, std::size_t count)
    : workspace_(workspace), lease_(workspace.memory(), count * sizeof(Bucket)) {
  while (buckets_.size() < count) buckets_.push_back(std::make_unique<Bucket>(workspace.scratch()));
}

Buckets::~Buckets() = default;

std::uint64_t Buckets::stored_bytes(std::size_t bucket) const {
  return buckets_[bucket]->stored_bytes;
}

std::uint64_t Buckets::item_bytes(std::size_t bucket) const { return buckets_[bucket]->item_bytes; }

ScratchFile& Buckets::file(std::size_t bucket) { return buckets_[bucket]->file; }

std::span<std::byte> Buckets::extend_in_memory(std::size_t bucket, std::size_t bytes) {
  if (workspace_.scratch().memory_bytes() == 0) return {};
  Bucket& target = *buckets_[bucket];
  for (std::uint64_t end = target.stored_bytes;;) {
    const std::span room = target.file.in_memory(end);
    const std::span taken = room.first(std::min(bytes, room.size()));
    if (target.stored_bytes.compare_exchange_strong(end, end + taken.size())) return taken;
  }
}

std::size_t Buckets::read_bytes(std::size_t bucket, std::uint64_t offset,
                                std::span<std::byte> pages) {
  Bucket& source = *buckets_[bucket];
  const std::size_t count = std::min(pages.size(), source.stored_bytes - offset);
  source.file.read(offset, pages.first(count));
  return count;
}

std::size_t Buckets::take_bytes(std::size_t bucket, std::span<std::byte> pages) {
  Bucket& source = *buckets_[bucket];
  const std::size_t count = read_bytes(bucket, source.taken_bytes, pages);
  source.taken_bytes += count;
  const bool exhausted = source.taken_bytes == source.stored_bytes;
  source.file.release_before(exhausted ? kAllOnes : source.taken_bytes);
  return count;
}

BucketWriter::BucketWriter(Buckets& buckets, Span own, std::uint64_t memory)
    : buckets_(buckets), first_(own.begin) {
  const std::size_t count = own.size();
  const std::uint64_t share = buckets.workspace_.buffer_bytes(memory / (count + kSpareBlocks));
  block_bytes_ = std::clamp(std::bit_floor(share), kPageBytes, ScratchSpace::kExtentBytes);
  // Blocks tend to fill at about the same time, and more spares carry a slow disk over that burst.
  const std::size_t spare_count =
      std::max(kSpareBlocks, std::min(subtract_or_zero(memory / block_bytes_, count), count / 2));
  memory_ = Buffer<std::byte>(buckets.workspace_.memory(), (count + spare_count) * block_bytes_,
                              Contents::any);
  for (std::byte* block = memory_.begin(); block != memory_.end(); block += block_bytes_) {
    if (blocks_.size() < count) {
      blocks_.push_back({.next = block, .end = block + block_bytes_});
      backings_.push_back({.own = block});
    } else {
      spares_.push_back({.block = block});
    }
  }
}

void BucketWriter::submit(std::size_t bucket) {
  // Whatever the last of them leaves unused becomes padding.
  constexpr std::size_t kMostBorrowedBytes = 16 * kKiB;
  close_block(bucket);
  const std::span place =
      buckets_.extend_in_memory(first_ + bucket, std::min(block_bytes_, kMostBorrowedBytes));
  if (place.empty()) return;
  backings_[bucket].borrowed = place.data();
  blocks_[bucket] = {.next = place.data(), .end = place.data() + place.size()};
}

void BucketWriter::close_block(std::size_t bucket) {
  Block& block = blocks_[bucket];
  Backing& backing = backings_[bucket];
  if (backing.borrowed != nullptr) {
    std::fill(block.next, block.end, std::byte{0xff});
    buckets_.buckets_[first_ + bucket]->item_bytes +=
        block.next - std::exchange(backing.borrowed, nullptr);
  } else if (block.next != backing.own) {
    write_own_block(bucket);
  }
  block = {.next = backing.own, .end = backing.own + block_bytes_};
}

void BucketWriter::write_own_block(std::size_t bucket) {
  std::byte*& own = backings_[bucket].own;
  const std::size_t item_bytes = blocks_[bucket].next - own;
  const std::size_t stored_bytes = round_up(item_bytes, kPageBytes);
  std::fill(own + item_bytes, own + stored_bytes, std::byte{0xff});

  Buckets::Bucket& target = *buckets_.buckets_[first_ + bucket];
  target.item_bytes += item_bytes;
  const std::uint64_t offset = target.stored_bytes.fetch_add(stored_bytes);
  Spare& spare = spares_[oldest_ % spares_.size()];
  spare.transfer.wait();
  spare.transfer.write(target.file, offset, {own, stored_bytes});
  if (spare.transfer.is_idle()) return;
  std::swap(own, spare.block);
  ++oldest_;
}

void BucketWriter::finish() {
  for (std::size_t bucket = 0; bucket < blocks_.size(); ++bucket) close_block(bucket);
  for (Spare& spare : spares_) spare.transfer.wait();
}

void BucketBlocks::open(Buckets& buckets, std::size_t bucket) {
  transfer_.wait();
  file_ = &buckets.file(bucket);
  unread_ = {0, buckets.stored_bytes(bucket)};
  read_ahead();
}

void BucketBlocks::read_ahead() {
  constexpr std::uint64_t kBlockBytes = kMemory / 2;
  coming_ = blocks_.bytes().subspan(unread_.begin % kMemory, std::min(kBlockBytes, unread_.size()));
  transfer_.read(*file_, unread_.begin, coming_);
  unread_.begin += coming_.size();
}

std::span<const std::byte> BucketBlocks::next() {
  transfer_.wait();
  const std::span block = coming_;
  file_->release_before(unread_.size() == 0 ? kAllOnes : unread_.begin);
  read_ahead();
  return block;
}

}  // namespace exsa
