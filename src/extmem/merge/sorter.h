#pragma once

#include <cstdint>

#include "extmem/merge/integer_sorter.h"
#include "extmem/merge/item_stream.h"

namespace exsa {

/// Sorts any number of items by their fields, in the order of declaration.
///
///     struct Hit { std::uint64_t position, query; };
///     Sorter<Hit> hits(workspace, memory, {bits_for(text_length), bits_for(query_count)});
///     hits.push({.position = 7, .query = 0});
///     for (hits.sort(); !hits.empty(); ++hits) use(hits->position);
///
/// Items of up to 64 bits sort fastest, then those of up to 128. For costs, see IntegerSorter.
template <WordItem Item>
class Sorter : public ItemStream<Item> {
 public:
  Sorter(Workspace& workspace, std::uint64_t memory, const FieldBits<Item>& bits)
      : ItemStream<Item>(ItemPacker<Item>(bits)),
        integers_(workspace, memory, this->packer().words()) {}

  void push(const Item& item) { this->packer().pack(item, integers_.append()); }
  std::uint64_t size() const { return integers_.size(); }

  /// Ends the input, and holds no memory until `sort`.
  void park() { integers_.park(); }

  /// Ends the input and starts the stream. Memory and scratch are freed when it runs empty.
  void sort() {
    integers_.sort();
    this->start(integers_);
  }

 private:
  IntegerSorter integers_;
};

}  // namespace exsa
