#pragma once

#include <algorithm>
#include <cstdint>

#include "extmem/containers/compact_array.h"
#include "index/catalog.h"

namespace exsa {

/// The forward positions of a genome, with its separators.
Span genome_positions(Catalog& catalog, std::uint64_t genome);

/// Tells the genome of a position on either strand. The text is cut into many more tiles than
/// there are genomes, so most look-ups end at the tile. Threads can share it.
///
/// Memory: 4 bytes a genome (8 beyond 2^32 positions), and up to 4 MiB for the tiles.
class GenomeMap {
 public:
  GenomeMap(const StoredIndex& index, MemoryBudget& budget);

  std::uint64_t genome_at(Position position) const {
    position = std::min<Position>({position, mirror_ - position, last_position_});
    const std::uint64_t tile = position >> tile_bits_;
    std::uint64_t low = tiles_[tile];
    for (std::uint64_t high = tiles_[tile + 1]; low < high;) {
      const std::uint64_t middle = (low + high + 1) / 2;
      if (starts_[middle] <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

 private:
  /// The sum of the two positions of a base, which folds the strands without a branch; all ones if
  /// there is one strand.
  std::uint64_t mirror_;
  Position last_position_;
  unsigned tile_bits_;
  CompactArray starts_;
  Buffer<std::uint32_t> tiles_;  ///< The genome at the start of each tile.
};

}  // namespace exsa
