#pragma once

#include <cstdint>
#include <memory>

#include "extmem/memory/workspace.h"
#include "extmem/merge/item_stream.h"

namespace exsa {

/// Packed items in an STXXL vector on the scratch disks; the untyped part of Spool.
class WordSpool {
 public:
  /// What the writer holds until `finish`, and what each reader holds.
  static constexpr std::uint64_t kMemory = 544 * kKiB;

  WordSpool(Workspace& workspace, unsigned words);
  ~WordSpool();

  /// Room for the next item.
  std::uint64_t* append() {
    if (filled_ == batch_.size()) flush();
    ++size_;
    filled_ += words_;
    return &batch_[filled_ - words_];
  }
  void finish();
  std::uint64_t size() const { return size_; }
  std::unique_ptr<BatchSource> read(std::uint64_t begin, std::uint64_t end) const;

 private:
  class Storage;
  void flush();

  Workspace& workspace_;
  unsigned words_;
  MemoryLease writer_lease_;
  Buffer<std::uint64_t> batch_;
  std::size_t filled_ = 0;
  std::uint64_t size_ = 0;
  std::unique_ptr<Storage> storage_;
};

/// A sequence on the scratch disks that is written once, and then read in order as often as needed.
/// One that stays under a thousand items never touches the disk.
template <WordItem Item>
class Spool {
 public:
  /// A stream of the items from `begin` to `end`. The spool must outlive it.
  class Reader : public ItemStream<Item> {
   public:
    explicit Reader(const Spool& spool, std::uint64_t begin = 0, std::uint64_t end = kAllOnes)
        : ItemStream<Item>(spool.packer_), source_(spool.words_->read(begin, end)) {
      this->start(*source_);
    }

   private:
    std::unique_ptr<BatchSource> source_;
  };

  Spool(Workspace& workspace, const FieldBits<Item>& bits)
      : packer_(bits), words_(std::make_unique<WordSpool>(workspace, packer_.words())) {}

  void push(const Item& item) { packer_.pack(item, words_->append()); }
  /// Ends the input, and frees the writer's buffers.
  void finish() { words_->finish(); }
  std::uint64_t size() const { return words_->size(); }

 private:
  ItemPacker<Item> packer_;
  std::unique_ptr<WordSpool> words_;
};

}  // namespace exsa
