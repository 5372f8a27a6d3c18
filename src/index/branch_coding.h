#pragma once

#include <cstdint>
#include <span>

#include "index/manifest.h"

namespace exsa {

// The branch of rank r is the letter at which its suffix parts from the one before: the code of
// text[SA[r] + LCP[r]], or zero if the suffix ends there. With the LCP values, the branches are the
// edge labels of a Patricia trie, so a search can descend without reading the text (Ferragina and
// Grossi, "The String B-tree").
//
//     suffix   LCP  branch
//     ACG       0     A
//     ACTT      2     T
//     AGA       1     G

/// The bits of a branch of DNA. The first rank of a byte is in its low bits. Other alphabets take
/// a byte for each rank.
inline constexpr unsigned kDnaBranchBits = 2;
inline constexpr unsigned kDnaBranchesPerByte = 8 / kDnaBranchBits;

inline std::uint64_t branches_per_byte(const IndexShape& shape) {
  return shape.alphabet == Alphabet::dna ? kDnaBranchesPerByte : 1;
}

/// The size of the table.
inline std::uint64_t branch_bytes(const IndexShape& shape) {
  return divide_up(shape.suffix_count, branches_per_byte(shape));
}

/// Packs codes of DNA, whose number is a multiple of four, into a quarter as many bytes.
inline void pack_dna_branches(std::span<const std::uint8_t> codes, std::uint8_t* packed) {
  for (std::size_t at = 0; at < codes.size() / kDnaBranchesPerByte; ++at) {
    const auto four = load<std::uint32_t>(std::as_bytes(codes).data() + at * kDnaBranchesPerByte);
    packed[at] = static_cast<std::uint8_t>(four | four >> 6 | four >> 12 | four >> 18);
  }
}

}  // namespace exsa
