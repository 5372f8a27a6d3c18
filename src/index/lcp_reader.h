#pragma once

#include <cstdint>
#include <span>

#include "extmem/containers/paged_file.h"
#include "index/lcp_coding.h"
#include "index/stored_index.h"

namespace exsa {

/// One thread's access to the LCP array. A large value costs a scan of up to kLcpBlock bytes,
/// unless it follows closely on the one before.
///
/// Memory: `caching.bytes`; none if the files are mapped.
class LcpReader {
 public:
  LcpReader(const StoredIndex& index, MemoryBudget& budget, const Caching& caching);

  std::uint64_t operator[](Rank rank) {
    const auto byte = bytes_.get<std::uint8_t>(rank);
    return byte < kLargeLcp ? byte : large_value(rank, byte);
  }

  /// One byte for each rank from `rank` to the end of its block in the cache. A byte is the value
  /// if it is below kLargeLcp, and otherwise says only that the value is at least that.
  std::span<const std::uint8_t> bytes_from(Rank rank) {
    const std::span bytes = bytes_.from(rank);
    return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
  }

  /// The values from `first`, a multiple of kLcpBlock, up to the next multiple or the array's end.
  /// Where many are large, this is several times as fast as one by one.
  std::span<const std::uint64_t> read_block(Rank first, std::span<std::uint64_t, kLcpBlock> room);

  void prefetch(Rank rank) const { bytes_.prefetch(rank); }

 private:
  std::uint64_t large_value(Rank rank, std::uint8_t byte);

  PagedFile bytes_;
  PagedFile large_;
  PagedFile directory_;
  /// The first large value at or after `next_rank_` is stored at `next_offset_`.
  Rank next_rank_ = 0;
  std::uint64_t next_offset_ = 0;
};

}  // namespace exsa
