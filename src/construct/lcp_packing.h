#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "construct/item_layout.h"
#include "index/branch_coding.h"
#include "index/manifest.h"

namespace exsa {

/// A packed LCP is a suffix's LCP value and, in the bits below that, its branch, inverted. Two
/// suffixes that are further apart have the least of the LCP values between them, and the branch of
/// the last such value, which is the greatest. So one range minimum gives both.
class LcpPacking {
 public:
  /// Set in the byte of neighbours with the same full key. Any other packed LCP of two keys is
  /// less.
  static constexpr std::uint8_t kTied = 0x80;

  /// A build writes branches for DNA of fewer than 2^38 positions, whose packed LCPs fit in 40
  /// bits.
  explicit LcpPacking(const IndexShape& shape)
      : branch_bits_(shape.alphabet == Alphabet::dna && shape.position_bits() <= 38 ? kDnaBranchBits
                                                                                    : 0),
        branch_mask_(low_bits(branch_bits_)) {}

  static bool is_tied(std::uint64_t byte) { return byte >= kTied; }

  bool has_branches() const { return branch_bits_ > 0; }

  std::uint64_t make(std::uint64_t lcp, std::uint64_t branch) const {
    return lcp << branch_bits_ | (~branch & branch_mask_);
  }
  std::uint64_t lcp(std::uint64_t packed_lcp) const { return packed_lcp >> branch_bits_; }
  std::uint8_t branch(std::uint64_t packed_lcp) const {
    return static_cast<std::uint8_t>(~packed_lcp & branch_mask_);
  }
  /// What a packed LCP grows by if both suffixes begin this many letters earlier.
  std::uint64_t of_letters(std::uint64_t letters) const { return letters << branch_bits_; }

  /// Writes for each item the packed LCP that its key and the one before show.
  void part_keys(const ItemLayout& layout, Uint128 previous, std::span<const Uint128> items,
                 std::uint8_t* packed_lcps) const;
  /// Splits such bytes, in vector code. What comes of a tied one is of no use.
  void split_bytes(std::span<const std::uint8_t> packed_lcps, std::uint8_t* lcp,
                   std::uint8_t* branches) const;

  /// Calls `visit(place)` for each tied byte. It reads up to 63 bytes beyond them.
  template <class Visitor>
  static void for_each_tied(std::span<const std::uint8_t> packed_lcps, Visitor visit) {
    constexpr std::uint64_t kTiedBits = kAllOnes / 0xff * kTied;
    // Multiplying by this gathers the top bits of eight bytes in the top byte.
    constexpr std::uint64_t kGather = 0x0002040810204081;
    const std::byte* bytes = std::as_bytes(packed_lcps).data();
    for (std::size_t first = 0; first < packed_lcps.size(); first += 64) {
      std::uint64_t tied = 0;
      for (std::size_t word = 0; word < 8; ++word) {
        tied |=
            (load<std::uint64_t>(bytes + first + 8 * word) & kTiedBits) * kGather >> 56 << 8 * word;
      }
      for (tied &= low_bits(packed_lcps.size() - first); tied != 0; tied &= tied - 1) {
        visit(first + std::countr_zero(tied));
      }
    }
  }

 private:
  unsigned branch_bits_;
  std::uint64_t branch_mask_;
};

}  // namespace exsa
