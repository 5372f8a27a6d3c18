#pragma once

#include <cstddef>
#include <cstdint>

#include "util/bits.h"

namespace exsa {

/// Two k-mers that differ in no more than `mismatches` letters share a *seed*: a run of at least
/// k / (mismatches + 1) letters. A *copy* is an occurrence of a seed with its flanks, as words:
///
///     position   letters of the flanks   left, right, left, right ...
///                before a break          each from the seed outwards, and from the low bits up
struct FlankShape {
  static constexpr std::size_t kHeadWords = 2;

  FlankShape(std::uint64_t kmer_length, unsigned most_mismatches)
      : k(kmer_length), mismatches(most_mismatches), seed(k / (mismatches + 1)), spare(k - seed) {}

  /// A flank reaches one letter further than any k-mer around the seed does.
  std::uint64_t flank() const { return spare + 1; }
  std::size_t flank_words() const { return divide_up(flank(), 32); }
  std::size_t copy_words() const { return kHeadWords + 2 * flank_words(); }
  static std::uint64_t pack_lengths(std::uint64_t left, std::uint64_t right) {
    return right << 32 | left;
  }
  /// The letters of a copy's first (0) or second (1) flank.
  static std::uint64_t length_of(const std::uint64_t* copy, std::size_t flank) {
    return copy[1] >> 32 * flank & low_bits(32);
  }

  std::uint64_t k;
  unsigned mismatches;
  std::uint64_t seed;
  std::uint64_t spare;  ///< The letters of a k-mer beside its seed.
};

}  // namespace exsa
