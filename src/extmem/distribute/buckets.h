#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

#include "extmem/memory/workspace.h"
#include "extmem/scratch/transfers.h"
#include "util/span.h"

namespace exsa {

/// Numbered files on the scratch disks, into which items are distributed.
///
/// Each writer's items keep their order. A writer ends each bucket with a few pages of padding at
/// most, all ones, so a bucket with several writers has padding in the middle too.
class Buckets {
 public:
  Buckets(Workspace& workspace, std::size_t count);
  ~Buckets();

  template <class Integer>
  static bool is_padding(Integer item) {
    return item == ~Integer{0};
  }

  std::size_t count() const { return buckets_.size(); }
  /// With the padding: a multiple of kPageBytes.
  std::uint64_t stored_bytes(std::size_t bucket) const;
  /// Without the padding.
  std::uint64_t item_bytes(std::size_t bucket) const;

  /// Moves the bucket's next bytes into `pages`, the start of a Buffer of whole pages, and frees
  /// their disk space. Returns the part that was filled, which is empty at the end.
  template <class Item>
  std::span<Item> take(std::size_t bucket, std::span<Item> pages) {
    return pages.first(take_bytes(bucket, std::as_writable_bytes(pages)) / sizeof(Item));
  }
  /// Copies the bytes from `offset` on in the same way, but keeps them.
  template <class Item>
  std::span<Item> read(std::size_t bucket, std::uint64_t offset, std::span<Item> pages) {
    return pages.first(read_bytes(bucket, offset, std::as_writable_bytes(pages)) / sizeof(Item));
  }
  /// For a reader that plans its own transfers, and clears the file when it is done.
  ScratchFile& file(std::size_t bucket);

 private:
  friend class BucketWriter;
  struct Bucket;

  /// Extends the bucket by up to `bytes`, and returns them, if they lie in memory.
  std::span<std::byte> extend_in_memory(std::size_t bucket, std::size_t bytes);
  std::size_t take_bytes(std::size_t bucket, std::span<std::byte> pages);
  std::size_t read_bytes(std::size_t bucket, std::uint64_t offset, std::span<std::byte> pages);

  Workspace& workspace_;
  MemoryLease lease_;
  std::vector<std::unique_ptr<Bucket>> buckets_;
};

/// One thread's way into Buckets. Full blocks are written while it carries on. Where the scratch
/// space holds a bucket in memory, items go straight to their place in it.
///
/// Memory: one block for each bucket and some spare ones, as large as `memory` allows, but at
///         least a page.
class BucketWriter {
 public:
  /// At least.
  static constexpr std::size_t kSpareBlocks = 4;

  BucketWriter(Buckets& buckets, std::uint64_t memory)
      : BucketWriter(buckets, {0, buckets.count()}, memory) {}
  /// For only some of the buckets, which `push` then counts from zero.
  BucketWriter(Buckets& buckets, Span own, std::uint64_t memory);

  /// The item's size must be a power of two, and the same in every call.
  template <class Item>
  void push(std::size_t bucket, const Item& item) {
    Block& block = blocks_[bucket];
    std::byte* const place = block.next;
    const bool fills_block = place + sizeof item == block.end;
    block.next = place + sizeof item;
    // The processor cannot foresee so many streams by itself.
    __builtin_prefetch(place + 64, 1);
    std::memcpy(place, &item, sizeof item);
    if (fills_block) submit(bucket);
  }

  /// Writes what is left, and waits for the disks.
  void finish();

 private:
  struct Block {
    std::byte* next;
    std::byte* end;
  };
  /// A block that may still be on its way to a disk.
  struct Spare {
    std::byte* block;
    Transfers transfer;
  };

  /// The memory behind a bucket's Block.
  struct Backing {
    std::byte* own;
    std::byte* borrowed;  ///< A place in the bucket itself, or null while `own` is in use.
  };

  void submit(std::size_t bucket);
  void close_block(std::size_t bucket);
  void write_own_block(std::size_t bucket);

  Buckets& buckets_;
  std::size_t first_;
  std::size_t block_bytes_;
  Buffer<std::byte> memory_;
  std::vector<Block> blocks_;
  std::vector<Backing> backings_;
  std::vector<Spare> spares_;
  std::size_t oldest_ = 0;
};

/// Takes buckets block by block, and reads ahead.
class BucketBlocks {
 public:
  static constexpr std::uint64_t kMemory = 256 * kKiB;

  explicit BucketBlocks(MemoryBudget& budget) : blocks_(budget, kMemory, Contents::any) {}

  /// For items that are integers, none of them all ones.
  template <class Item, class Visitor>
  void for_each(Buckets& buckets, std::size_t bucket, Visitor visit) {
    open(buckets, bucket);
    for (auto bytes = next(); !bytes.empty(); bytes = next()) {
      for (const Item item :
           std::span(reinterpret_cast<const Item*>(bytes.data()), bytes.size() / sizeof(Item))) {
        if (!Buckets::is_padding(item)) visit(item);
      }
    }
  }

 private:
  void open(Buckets& buckets, std::size_t bucket);
  std::span<const std::byte> next();
  void read_ahead();

  Buffer<std::byte> blocks_;
  ScratchFile* file_ = nullptr;
  Span unread_;
  std::span<std::byte> coming_;
  Transfers transfer_;
};

/// Reads a bucket that had one writer, item by item.
template <class Item>
class BucketReader {
 public:
  BucketReader(Buckets& buckets, std::size_t bucket, MemoryBudget& budget, std::uint64_t memory)
      : buckets_(buckets),
        bucket_(bucket),
        block_(budget,
               std::clamp(round_down(memory, kPageBytes), kPageBytes, ScratchSpace::kExtentBytes) /
                   sizeof(Item)) {}

  /// The caller knows how many items there are.
  Item next() {
    if (unread_.empty()) unread_ = buckets_.take(bucket_, block_.first(block_.size()));
    __builtin_prefetch(unread_.data() + 128 / sizeof(Item));
    const Item item = unread_.front();
    unread_ = unread_.subspan(1);
    return item;
  }

 private:
  Buckets& buckets_;
  std::size_t bucket_;
  Buffer<Item> block_;
  std::span<Item> unread_;
};

}  // namespace exsa
