#include "construct/sample/minimisers.h"

#include <algorithm>
#include <array>
#include <utility>

namespace exsa {
namespace {

EXSA_CPU_DISPATCH std::uint32_t least_hash(std::uint64_t key, std::uint64_t letter_bits,
                                           std::uint64_t word_bits, std::uint64_t window) {
  // Loops of fixed length, each with integers of one width, become vector code.
  constexpr std::uint32_t kOffsets = 32;
  std::array<std::uint32_t, kOffsets> words;
#pragma GCC unroll 1
  for (std::uint64_t at = 0; at < kOffsets; ++at) {
    words[at] = static_cast<std::uint32_t>(key << (at * letter_bits % 64) >> (64 - word_bits));
  }
  std::uint32_t least = ~0U;
#pragma GCC unroll 1
  for (std::uint32_t at = 0; at < kOffsets; ++at) {
    const std::uint32_t outside = 0U - (at - 1 >= static_cast<std::uint32_t>(window));
    least = std::min(least, hash_with_offset(words[at], at) | outside);
  }
  return least;
}

/// The window doubles in each round, so that all loops are vector code.
EXSA_CPU_DISPATCH const std::uint32_t* double_windows(std::uint32_t* minima, std::uint64_t count,
                                                      std::uint64_t window, std::uint32_t* spare) {
  for (std::uint64_t covered = 1; covered < window;) {
    const std::uint64_t step = std::min(covered, window - covered);
    covered += step;
    for (std::uint64_t at = 0; at + covered <= count; ++at) {
      spare[at] = std::min(minima[at], minima[at + step]);
    }
    std::swap(minima, spare);
  }
  return minima;
}

}  // namespace

const std::uint32_t* window_minima(std::span<std::uint32_t> hashes, std::uint64_t window,
                                   std::uint32_t* spare) {
  return double_windows(hashes.data(), hashes.size(), window, spare);
}

unsigned KeyMinimisers::distance_to_pick(std::uint64_t key) const {
  return static_cast<unsigned>(offset_of_hash(least_hash(key, letter_bits_, word_bits(), window_)));
}

}  // namespace exsa
