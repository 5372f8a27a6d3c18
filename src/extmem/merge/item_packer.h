#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "util/bits.h"

namespace exsa {

inline constexpr unsigned kMostItemWords = 4;

/// A struct whose fields are all std::uint64_t.
template <class Item>
concept WordItem = std::has_unique_object_representations_v<Item> &&
                   alignof(Item) == alignof(std::uint64_t);

/// The number of bits (1 to 64) that each field of an item needs, in the order of the fields.
template <WordItem Item>
using FieldBits = std::array<unsigned, sizeof(Item) / sizeof(std::uint64_t)>;

/// Packs an item into one integer of as few words as its fields need, low word first. The first
/// field is the most significant, so integers compare as the items do, field by field.
template <WordItem Item>
class ItemPacker {
 public:
  explicit ItemPacker(const FieldBits<Item>& bits) {
    unsigned total = 0;
    for (std::size_t field = kFieldCount; field-- > 0;) {
      shifts_[field] = total;
      masks_[field] = low_bits(bits[field]);
      total += bits[field];
    }
    words_ = static_cast<unsigned>(divide_up(total, 64));
    if (words_ > kMostItemWords) throw std::logic_error("an item has too many bits");
  }

  unsigned words() const { return words_; }

  void pack(const Item& item, std::uint64_t* words) const {
    const auto fields = std::bit_cast<Fields>(item);
    if (words_ <= 2) {
      Uint128 packed = 0;
      for (std::size_t field = 0; field < kFieldCount; ++field) {
        assert(fields[field] <= masks_[field]);
        packed |= Uint128{fields[field]} << shifts_[field];
      }
      words[words_ - 1] = static_cast<std::uint64_t>(packed >> 64);
      words[0] = static_cast<std::uint64_t>(packed);
      return;
    }
    std::array<std::uint64_t, kMostItemWords + 1> packed{};
    for (std::size_t field = 0; field < kFieldCount; ++field) {
      assert(fields[field] <= masks_[field]);
      const Uint128 placed = Uint128{fields[field]} << shifts_[field] % 64;
      packed[shifts_[field] / 64] |= static_cast<std::uint64_t>(placed);
      packed[shifts_[field] / 64 + 1] |= static_cast<std::uint64_t>(placed >> 64);
    }
    for (unsigned word = 0; word < words_; ++word) words[word] = packed[word];
  }

  Item unpack(const std::uint64_t* words) const {
    Fields fields;
    for (std::size_t field = 0; field < kFieldCount; ++field) {
      const unsigned word = shifts_[field] / 64;
      const Uint128 pair = Uint128{words[word + 1 < words_ ? word + 1 : word]} << 64 | words[word];
      fields[field] = static_cast<std::uint64_t>(pair >> shifts_[field] % 64) & masks_[field];
    }
    return std::bit_cast<Item>(fields);
  }

 private:
  static constexpr std::size_t kFieldCount = std::tuple_size_v<FieldBits<Item>>;
  using Fields = std::array<std::uint64_t, kFieldCount>;

  FieldBits<Item> shifts_{};
  Fields masks_{};
  unsigned words_;
};

}  // namespace exsa
