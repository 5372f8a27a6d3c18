#include "construct/lcp_packing.h"

#include <algorithm>
#include <bit>

namespace exsa {
namespace {

std::uint64_t part_any_keys(const ItemLayout& layout, const LcpPacking& coding, Uint128 previous,
                            Uint128 item) {
  const unsigned equal = std::countl_zero(layout.key(item ^ previous)) / layout.letter_bits();
  const std::uint64_t lcp =
      std::min<std::uint64_t>({equal, layout.length(item), layout.length(previous)});
  if (lcp == layout.key_letters()) return LcpPacking::kTied;
  return coding.make(lcp, layout.key(item) << (lcp * kDnaBranchBits) >> (64 - kDnaBranchBits));
}

/// Nearly all keys of DNA are full, and two such take a third of the instructions.
EXSA_CPU_DISPATCH void part_each(const ItemLayout& layout, const LcpPacking& coding,
                                 Uint128 previous, std::span<const Uint128> items,
                                 std::uint8_t* packed_lcps) {
  // An item whose key a break cuts short has a low word of at most this.
  const std::uint64_t most_short =
      coding.has_branches()
          ? static_cast<std::uint64_t>(layout.make(0, layout.key_letters(), 0)) - 1
          : kAllOnes;
  const std::uint64_t after_key = ~layout.key_mask();
  const std::uint64_t key_bits = layout.key_letters() * kDnaBranchBits;
  for (const Uint128 item : items) {
    const auto word = static_cast<std::uint64_t>(item >> 64);
    const std::uint64_t equal_bits =
        std::countl_zero((word ^ static_cast<std::uint64_t>(previous >> 64)) | after_key) & ~1U;
    std::uint64_t packed_lcp = equal_bits << 1 | ~word << equal_bits % 64 >> (64 - kDnaBranchBits) |
                               ((equal_bits + LcpPacking::kTied - key_bits) & LcpPacking::kTied);
    if (static_cast<std::uint64_t>(item) <= most_short ||
        static_cast<std::uint64_t>(previous) <= most_short) [[unlikely]] {
      packed_lcp = part_any_keys(layout, coding, previous, item);
    }
    *packed_lcps++ = static_cast<std::uint8_t>(packed_lcp);
    previous = item;
  }
}

EXSA_CPU_DISPATCH void split_dna_bytes(std::span<const std::uint8_t> packed_lcps,
                                       std::uint8_t* __restrict lcp,
                                       std::uint8_t* __restrict branches) {
  for (std::size_t at = 0; at < packed_lcps.size(); ++at) {
    lcp[at] = packed_lcps[at] >> kDnaBranchBits;
    branches[at] = ~packed_lcps[at] & low_bits(kDnaBranchBits);
  }
}

}  // namespace

void LcpPacking::part_keys(const ItemLayout& layout, Uint128 previous,
                           std::span<const Uint128> items, std::uint8_t* packed_lcps) const {
  part_each(layout, *this, previous, items, packed_lcps);
}

void LcpPacking::split_bytes(std::span<const std::uint8_t> packed_lcps, std::uint8_t* lcp,
                             std::uint8_t* branches) const {
  if (has_branches()) return split_dna_bytes(packed_lcps, lcp, branches);
  std::ranges::copy(packed_lcps, lcp);
}

}  // namespace exsa
