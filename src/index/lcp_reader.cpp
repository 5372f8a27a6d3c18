#include "index/lcp_reader.h"

#include <algorithm>

#include "extmem/memory_share.h"

namespace exsa {
namespace {

// Of a reader's cache. The directory has the last sixteenth.
constexpr MemoryShare kLcpBytesShare{1, 2};
constexpr MemoryShare kLargeValuesShare{7, 16};

}  // namespace

LcpReader::LcpReader(const StoredIndex& index, MemoryBudget& budget, const Caching& caching)
    : bytes_(index.file(Part::lcp), budget,
             {kLcpBytesShare.of(caching.bytes), caching.block_bytes}),
      large_(index.file(Part::lcp_large), budget,
             {kLargeValuesShare.of(caching.bytes), caching.block_bytes}),
      directory_(index.file(Part::lcp_directory), budget, caching.part(16)) {}

std::uint64_t LcpReader::large_value(Rank rank, std::uint8_t byte) {
  if (rank != next_rank_) {
    if (const Rank block = round_down(rank, kLcpBlock); next_rank_ < block || next_rank_ > rank) {
      next_offset_ = directory_.get<std::uint64_t>(rank / kLcpBlock);
      next_rank_ = block;
    }
    // A block of ranks never straddles two blocks of the cache.
    std::uint64_t skipped = 0;
    for (const std::uint8_t other : bytes_from(next_rank_).first(rank - next_rank_)) {
      skipped += other >= kLargeLcp;
    }
    while (skipped > 0) skipped -= large_.get<std::uint8_t>(next_offset_++) < kMoreLcpDigits;
  }

  std::uint64_t value = byte - kLargeLcp;
  for (unsigned shift = kLargeLcpLowBits;; shift += 7) {
    if (shift > 48) large_.file().throw_damaged(next_offset_);
    const auto digit = large_.get<std::uint8_t>(next_offset_++);
    value |= (digit & low_bits(7)) << shift;
    if (digit < kMoreLcpDigits) break;
  }
  next_rank_ = rank + 1;
  return value;
}

}  // namespace exsa
