#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "util/bits.h"
#include "util/letter_codes.h"

namespace exsa {

/// Turns a suffix into a 128-bit integer, so that sorting suffixes is sorting integers:
///
///     key | tie | position | followers
///
/// The key is the suffix's first letters, padded with zeros at a break. For such a short key the
/// tie is its length, which puts a proper prefix first. For a full key it is larger than any such
/// length, and orders the suffixes that share the key. The followers are the suffixes that are
/// known to come next, and have no items of their own; see docs/architecture.md. Keys give up a few
/// letters when positions need the bits.
class ItemLayout {
 public:
  static constexpr unsigned kFollowerBits = 4;
  /// A suffix and its followers.
  static constexpr std::uint64_t kLongestRun = 1 << kFollowerBits;

  ItemLayout(const LetterCodes& codes, std::uint64_t text_length)
      : letter_bits_(codes.bits()),
        position_bits_(bits_for(text_length + 64)),
        tie_bits_(position_bits_ + 1),
        key_letters_(std::min(64U, 128 - tie_bits_ - bits_after_tie()) / letter_bits_),
        key_mask_(high_bits(key_letters_ * letter_bits_)) {}

  unsigned position_bits() const { return position_bits_; }
  unsigned bits_after_tie() const { return position_bits_ + kFollowerBits; }
  unsigned letter_bits() const { return letter_bits_; }
  unsigned key_letters() const { return key_letters_; }
  std::uint64_t key_mask() const { return key_mask_; }
  std::uint64_t largest_tie() const { return low_bits(tie_bits_); }

  /// The key of the first `length` letters of a word of codes.
  std::uint64_t short_key(std::uint64_t word, std::uint64_t length) const {
    return word & high_bits(length * letter_bits_);
  }

  Uint128 make(std::uint64_t key, std::uint64_t tie, std::uint64_t position,
               std::uint64_t followers = 0) const {
    const std::uint64_t shift = bits_after_tie();
    return Uint128{key | tie >> (64 - shift)} << 64 | tie << shift | position << kFollowerBits |
           followers;
  }

  std::uint64_t key(Uint128 item) const {
    return static_cast<std::uint64_t>(item >> 64) & key_mask_;
  }
  std::uint64_t tie(Uint128 item) const {
    return bits_across(static_cast<std::uint64_t>(item >> 64), static_cast<std::uint64_t>(item),
                       64 - bits_after_tie()) &
           largest_tie();
  }
  std::uint64_t position(Uint128 item) const {
    return static_cast<std::uint64_t>(item) >> kFollowerBits & low_bits(position_bits_);
  }
  static std::uint64_t followers(Uint128 item) {
    return static_cast<std::uint64_t>(item) % kLongestRun;
  }
  /// The number of real letters in the key.
  std::uint64_t length(Uint128 item) const {
    return std::min<std::uint64_t>(tie(item), key_letters_);
  }

 private:
  unsigned letter_bits_;
  unsigned position_bits_;
  unsigned tie_bits_;
  unsigned key_letters_;
  std::uint64_t key_mask_;
};

}  // namespace exsa
