#pragma once

#include <cstdint>

namespace exsa {

// An LCP value below kLargeLcp is its own byte. A larger one keeps its low six bits in the byte,
// above kLargeLcp, and the rest as a base-128 number in the file of large values. Two bytes thus
// reach 8,191, which covers most of a pangenome. The directory gives that file's offset for each
// block of ranks. For example, 8,193 = 128 * 64 + 1 is the byte 192 + 1 and the number 128.

inline constexpr unsigned kLargeLcp = 192;  ///< The 64 bytes from here up hold six low bits.
inline constexpr unsigned kLargeLcpLowBits = 6;
inline constexpr std::uint64_t kLcpBlock = 256;
inline constexpr unsigned kMostLcpDigits = 5;
/// Set in every digit but the last. The low digits come first.
inline constexpr std::uint8_t kMoreLcpDigits = 0x80;

/// Returns the value's byte, and writes its digits, if it has any, at `digits`, which moves on.
/// There must be room for two digits in any case.
inline std::uint8_t encode_lcp(std::uint64_t value, std::uint8_t*& digits) {
  std::uint64_t rest = value >> kLargeLcpLowBits;
  for (; rest >> 14 != 0; rest >>= 7) *digits++ = static_cast<std::uint8_t>(rest | kMoreLcpDigits);
  // Among strains, one digit and two are equally common, so this must not jump.
  const unsigned has_two = rest >= kMoreLcpDigits;
  digits[0] = static_cast<std::uint8_t>(rest | has_two * kMoreLcpDigits);
  digits[1] = static_cast<std::uint8_t>(rest >> 7);
  digits += unsigned{value >= kLargeLcp} + has_two;
  return static_cast<std::uint8_t>(value | (value >= kLargeLcp ? kLargeLcp : 0));
}

}  // namespace exsa
