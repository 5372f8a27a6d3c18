#pragma once

#include <cstdint>
#include <string_view>

#include "util/bits.h"
#include "util/letter_codes.h"

namespace exsa {

/// A view of `length` letters, from letter `start` on, in words that `pack_letters` filled.
struct PackedPattern {
  const std::uint64_t* words = nullptr;
  std::uint64_t start = 0;
  std::uint64_t length = 0;

  /// The 64 bits from the view's letter `offset` on, which may run past its end.
  std::uint64_t word(std::uint64_t offset, unsigned letter_bits) const {
    const std::uint64_t bit = (start + offset) * letter_bits;
    return bits_across(words[bit / 64], words[bit / 64 + 1], bit % 64);
  }
};

/// The words that `pack_letters` fills. The last is there for PackedPattern::word to read.
inline std::uint64_t packed_words(const LetterCodes& codes, std::uint64_t length) {
  return divide_up(length * codes.bits(), 64) + 1;
}

/// Packs characters as the text is packed. Returns whether all were letters; others get code zero.
bool pack_letters(const LetterCodes& codes, std::string_view characters, std::uint64_t* words);

}  // namespace exsa
