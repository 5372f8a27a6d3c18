#pragma once

#include <cstdint>
#include <span>

#include "extmem/merge/item_packer.h"

namespace exsa {

/// Yields packed items, a batch at a time. This keeps STXXL's templates out of other headers.
class BatchSource {
 public:
  BatchSource() = default;
  BatchSource(const BatchSource&) = delete;
  BatchSource& operator=(const BatchSource&) = delete;
  virtual ~BatchSource() = default;

  /// Whole items, valid until the next call. Empty at the end.
  virtual std::span<const std::uint64_t> next_batch() = 0;
};

/// Unpacks a BatchSource behind STXXL's stream interface: `empty`, `*` and `++`.
template <WordItem Item>
class ItemStream {
 public:
  using value_type = Item;

  bool empty() const { return batch_.empty(); }
  const Item& operator*() const { return current_; }
  const Item* operator->() const { return &current_; }

  ItemStream& operator++() {
    batch_ = batch_.subspan(packer_.words());
    settle();
    return *this;
  }

 protected:
  explicit ItemStream(const ItemPacker<Item>& packer) : packer_(packer) {}

  const ItemPacker<Item>& packer() const { return packer_; }

  void start(BatchSource& source) {
    source_ = &source;
    settle();
  }

 private:
  void settle() {
    if (batch_.empty()) batch_ = source_->next_batch();
    if (!batch_.empty()) current_ = packer_.unpack(batch_.data());
  }

  ItemPacker<Item> packer_;
  BatchSource* source_ = nullptr;
  std::span<const std::uint64_t> batch_;
  Item current_{};
};

}  // namespace exsa
