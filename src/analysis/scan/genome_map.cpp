#include "analysis/scan/genome_map.h"

namespace exsa {
namespace {

/// The analysis with the most tables by genome, the matrix of common lengths, stays within this.
constexpr std::uint64_t kMostBytesPerGenome = 256;

/// Every analysis by genome starts with a GenomeMap, so a refusal can then allow for all its
/// tables.
MemoryBudget& expecting_tables(MemoryBudget& budget, const IndexShape& shape) {
  budget.expect(shape.genome_count() * kMostBytesPerGenome + kMinimumMemory);
  return budget;
}

/// With 64 tiles for each genome, few tiles have the start of one.
unsigned choose_tile_bits(const IndexShape& shape) {
  const std::uint64_t most_tiles = std::clamp(64 * shape.genome_count(), 8 * kKiB, kMiB);
  return bits_for(shape.forward_length() / most_tiles);
}

}  // namespace

Span genome_positions(Catalog& catalog, std::uint64_t genome) {
  const Span records = catalog.genome_records(genome);
  return {catalog.record(records.begin).begin, catalog.record(records.end - 1).end + 1};
}

GenomeMap::GenomeMap(const StoredIndex& index, MemoryBudget& budget)
    : mirror_(index.shape().both_strands ? index.shape().mirror_of(0, 1) : Position{kAllOnes}),
      last_position_(index.shape().forward_length() - 1),
      tile_bits_(choose_tile_bits(index.shape())),
      starts_(expecting_tables(budget, index.shape()), index.shape().genome_count(),
              last_position_),
      tiles_(budget, (last_position_ >> tile_bits_) + 2) {
  Catalog catalog(index, budget);
  std::uint64_t tile = 0;
  for (std::uint64_t genome = 0; genome < index.shape().genome_count(); ++genome) {
    const Span positions = genome_positions(catalog, genome);
    starts_.set(genome, positions.begin);
    for (; tile + 1 < tiles_.size() && tile << tile_bits_ < positions.end; ++tile) {
      tiles_[tile] = static_cast<std::uint32_t>(genome);
    }
  }
  tiles_[tiles_.size() - 1] = static_cast<std::uint32_t>(index.shape().genome_count() - 1);
}

}  // namespace exsa
