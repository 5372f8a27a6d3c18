#pragma once

#include <cstdint>
#include <span>

#include "construct/item_layout.h"

namespace exsa {

/// The hash of a value, above an offset of 16 bits. So of equal hashes, the first is the least.
constexpr std::uint32_t hash_with_offset(std::uint64_t value, std::uint64_t offset) {
  // The addend keeps poly-A, which is common, from being the lowest word.
  constexpr std::uint32_t kFactor = 0x9e3779b1;
  constexpr std::uint32_t kAddend = 0xc2b2ae35;
  const std::uint32_t hash = static_cast<std::uint32_t>(value) * kFactor + kAddend;
  return hash >> 16 << 16 | static_cast<std::uint32_t>(offset);
}
constexpr std::uint64_t offset_of_hash(std::uint32_t hash) { return hash & 0xffff; }

/// Returns for each offset the least of the `window` hashes from there on, as far as there are so
/// many. Both `hashes` and as much of `spare` are overwritten.
const std::uint32_t* window_minima(std::span<std::uint32_t> hashes, std::uint64_t window,
                                   std::uint32_t* spare);

/// The rule by which a full key picks a later position in it: where a short word hashes lowest.
class KeyMinimisers {
 public:
  explicit KeyMinimisers(const ItemLayout& layout)
      : letter_bits_(layout.letter_bits()),
        // The words are as short as can be while they seldom repeat within a key.
        word_letters_(letter_bits_ == 2 ? 7 : 2),
        window_(layout.key_letters() - word_letters_) {}

  unsigned word_bits() const { return word_letters_ * letter_bits_; }
  /// A pick lies from one to this many letters on.
  unsigned window() const { return window_; }
  unsigned distance_to_pick(std::uint64_t key) const;

 private:
  unsigned letter_bits_;
  unsigned word_letters_;
  unsigned window_;
};

}  // namespace exsa
