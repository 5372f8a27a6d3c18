#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "util/letter_codes.h"

namespace exsa {

/// Takes a text in the form in which it is stored.
class PackedSink {
 public:
  virtual ~PackedSink() = default;

  /// The codes of `count` letters, the first in the top bits, running on across words. What follows
  /// them in the last word is zero.
  virtual void add_letters(const std::uint64_t* words, std::uint64_t count) = 0;
  virtual void add_breaks(char character, std::uint64_t count) = 0;
};

/// Any character that is not a letter becomes a break.
void pack_characters(std::string_view characters, const LetterCodes& codes, PackedSink& sink);

/// The 32 pairs of bits of a word, in reverse order.
inline std::uint64_t reverse_pairs(std::uint64_t word) {
  word = __builtin_bswap64(word);
  word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
  return (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
}

}  // namespace exsa
