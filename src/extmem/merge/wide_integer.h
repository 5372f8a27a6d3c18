#pragma once

#include <array>
#include <cstdint>

#include "util/bits.h"

namespace exsa {

/// An unsigned integer of several words, low word first.
template <unsigned Words>
struct WideInteger {
  std::array<std::uint64_t, Words> words;

  friend bool operator<(const WideInteger& left, const WideInteger& right) {
    if constexpr (Words == 1) {
      return left.words[0] < right.words[0];
    } else {
      // The top two words nearly always decide, and they compare without a branch.
      const Uint128 left_top = left.pair(Words - 2);
      const Uint128 right_top = right.pair(Words - 2);
      if (Words == 2 || left_top != right_top) return left_top < right_top;
      return left.pair(0) < right.pair(0);
    }
  }

  Uint128 pair(unsigned low) const { return Uint128{words[low + 1]} << 64 | words[low]; }
};

}  // namespace exsa
