#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "extmem/containers/integer_file.h"
#include "index/catalog.h"

namespace exsa {

/// Remembers which suffixes of large ranges lie furthest left on the forward strand. The reads of a
/// satellite share a few such ranges, which are then gone through once instead of for each read.
class LeftmostSuffixes {
 public:
  static constexpr std::uint64_t kMemory = 384 * kKiB;
  static constexpr std::uint64_t kMostCount = kMemory / sizeof(Position) / 4;

  struct Found {
    std::vector<Position> positions;        ///< From left to right.
    Position others_from = kMostPositions;  ///< No other lies further left than this.
  };

  LeftmostSuffixes(const IndexShape& shape, MemoryBudget& budget)
      : shape_(shape), lease_(budget, kMemory) {}

  const Found& of(Span ranks, std::uint64_t count, SuffixArrayReader& suffixes);

  /// Visits a range in parts, from the end that lies further left. The suffixes of a tandem repeat
  /// are sorted by position, one way or the other, so this meets the leftmost early.
  void for_each_part(Span ranks, SuffixArrayReader& suffixes,
                     const std::function<void(Span)>& visit) const;

 private:
  Position on_forward_strand(Position position) const { return shape_.forward_start(position, 1); }

  IndexShape shape_;
  MemoryLease lease_;
  std::map<std::array<std::uint64_t, 3>, Found> known_;
  std::uint64_t known_bytes_ = 0;
};

}  // namespace exsa
