#pragma once

#include <cstdint>

namespace exsa {

// An LCP value below kLargeLcp is its own byte. A larger one keeps its low six bits in the byte,
// above kLargeLcp, and the rest as a base-128 number in the file of large values. Two bytes thus
// reach 8,191, which covers most of a pangenome. The directory gives that file's offset for each
// block of ranks.

inline constexpr unsigned kLargeLcp = 192;
inline constexpr unsigned kLargeLcpLowBits = 6;
inline constexpr std::uint64_t kLcpBlock = 256;

}  // namespace exsa
