#include "analysis/scan/rank_reader.h"

#include <cstring>

namespace exsa {
namespace {

// Each file has two blocks in memory, so a look back across the start of one reads nothing twice.
constexpr Caching kSuffixCaching = Caching::window(140 * kKiB);
constexpr Caching kLcpCaching = Caching::window(320 * kKiB);

/// Sets bit i of `marks` if byte i of a page reaches the threshold.
EXSA_CPU_DISPATCH void mark_page(std::span<const std::uint8_t> bytes, std::uint8_t threshold,
                                 std::span<std::uint64_t> marks) {
  // Multiplying gathers the low bits of a word's eight bytes in its top byte.
  constexpr std::uint64_t kGather = 0x0102040810204080;
  std::array<std::byte, kPageBytes> flags;
  std::ranges::transform(bytes, flags.begin(), [=](std::uint8_t byte) {
    return static_cast<std::byte>(byte >= threshold);
  });
  std::fill(flags.begin() + bytes.size(), flags.end(), std::byte{0});
  const std::span packed = std::as_writable_bytes(marks);
  for (std::size_t at = 0; at < kPageBytes / 8; ++at) {
    packed[at] = static_cast<std::byte>(load<std::uint64_t>(&flags[8 * at]) * kGather >> 56);
  }
}

}  // namespace

RankReader::RankReader(const StoredIndex& index, MemoryBudget& budget)
    : suffixes_(index.suffix_array(budget, kSuffixCaching)), lcp_(index, budget, kLcpCaching) {}

Span RankReader::first_part(Span ranks, std::uint64_t depth) {
  for (Rank rank = ranks.begin + 1; rank < ranks.end;) {
    const std::span bytes = lcp_.bytes_from(rank);
    const std::size_t count = std::min(bytes.size(), ranks.end - rank);
    if (const void* cut = std::memchr(bytes.data(), static_cast<int>(depth), count)) {
      return {ranks.begin, rank + (static_cast<const std::uint8_t*>(cut) - bytes.data())};
    }
    rank += count;
  }
  return ranks;
}

void RankReader::mark_around(Rank rank) {
  const Rank first = round_down(rank, kMarkedRanks);
  const std::span bytes = lcp_.bytes_from(first);
  mark_page(bytes.first(std::min(bytes.size(), kMarkedRanks)), threshold_, marks_);
  marked_ = {first, first + kMarkedRanks};
}

}  // namespace exsa
