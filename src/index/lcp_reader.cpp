#include "index/lcp_reader.h"

#include <algorithm>
#include <array>

namespace exsa {
LcpReader::LcpReader(const StoredIndex& index, MemoryBudget& budget, const Caching& caching)
    : bytes_(index.file(Part::lcp), budget, {caching.bytes / 2, caching.block_bytes}),
      large_(index.file(Part::lcp_large), budget, {caching.bytes / 16 * 7, caching.block_bytes}),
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

std::span<const std::uint64_t> LcpReader::read_block(Rank first,
                                                     std::span<std::uint64_t, kLcpBlock> room) {
  std::span bytes = bytes_from(first);
  bytes = bytes.first(std::min(bytes.size(), kLcpBlock));
  unsigned large_count = 0;
  for (const std::uint8_t byte : bytes) large_count += byte >= kLargeLcp;

  // Neither loop branches on a value, as their sizes follow no pattern.
  std::array<std::uint64_t, kLcpBlock + 1> numbers;
  std::uint64_t offset = large_count > 0 ? directory_.get<std::uint64_t>(first / kLcpBlock) : 0;
  std::uint64_t number = 0;
  std::uint64_t shift = 0;
  for (std::size_t done = 0; done < large_count;) {
    // Each of the numbers that are left has at least one more digit.
    const std::span digits = large_.from(offset);
    const std::size_t count = std::min(digits.size(), large_count - done);
    for (const std::byte stored : digits.first(count)) {
      const auto digit = std::to_integer<std::uint64_t>(stored);
      const std::uint64_t has_more = digit / kMoreLcpDigits;
      numbers[done] = number |= digit % kMoreLcpDigits << shift % 64;
      done += 1 - has_more;
      number &= -has_more;
      shift = (shift + 7) & -has_more;
    }
    offset += count;
  }
  numbers[large_count] = 0;

  const std::uint64_t* next = numbers.data();
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::uint64_t is_large = bytes[at] >= kLargeLcp;
    room[at] = bytes[at] + (((*next << kLargeLcpLowBits) - kLargeLcp) & -is_large);
    next += is_large;
  }
  return room.first(bytes.size());
}

}  // namespace exsa
