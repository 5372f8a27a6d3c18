#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

/// Compiles a function once for each level of x86-64, and picks one when the program starts.
/// Such a function must not throw: GCC 12 cannot unwind through the dispatcher.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define EXSA_CPU_DISPATCH \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define EXSA_CPU_DISPATCH
#endif

namespace exsa {

static_assert(std::endian::native == std::endian::little, "index files are read in place");

__extension__ using Uint128 = unsigned __int128;

inline constexpr std::uint64_t kAllOnes = ~std::uint64_t{0};
inline constexpr std::uint64_t kKiB = 1024;
inline constexpr std::uint64_t kMiB = 1024 * kKiB;
/// The unit of direct I/O and of checksums.
inline constexpr std::uint64_t kPageBytes = 4 * kKiB;

/// The bits that hold every value up to `largest`; at least one.
constexpr unsigned bits_for(std::uint64_t largest) {
  return static_cast<unsigned>(std::bit_width(largest | 1));
}
constexpr unsigned bytes_for(std::uint64_t largest) { return (bits_for(largest) + 7) / 8; }

constexpr std::uint64_t low_bits(std::uint64_t count) {
  return count >= 64 ? kAllOnes : (std::uint64_t{1} << count) - 1;
}
constexpr std::uint64_t high_bits(std::uint64_t count) {
  return count >= 64 ? kAllOnes : ~(kAllOnes >> count);
}

/// The 64 bits that start `shift` (0 to 63) bits into `first` and run on into `second`.
constexpr std::uint64_t bits_across(std::uint64_t first, std::uint64_t second,
                                    std::uint64_t shift) {
  return first << shift | second >> 1 >> (63 - shift);
}

constexpr std::uint64_t divide_up(std::uint64_t value, std::uint64_t unit) {
  return (value + unit - 1) / unit;
}
constexpr std::uint64_t round_up(std::uint64_t value, std::uint64_t unit) {
  return divide_up(value, unit) * unit;
}
constexpr std::uint64_t round_down(std::uint64_t value, std::uint64_t unit) {
  return value / unit * unit;
}
constexpr std::uint64_t subtract_or_zero(std::uint64_t value, std::uint64_t amount) {
  return value > amount ? value - amount : 0;
}

/// Reads a value from an address of any alignment.
template <class Value>
Value load(const std::byte* address) {
  Value value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

}  // namespace exsa
