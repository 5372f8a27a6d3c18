#include "analysis/scan/genome_map.h"

namespace exsa {
namespace {

unsigned choose_cell_bits(const IndexShape& shape) {
  const std::uint64_t most_cells = std::clamp(64 * shape.genome_count(), 8 * kKiB, kMiB);
  return bits_for(shape.forward_length() / most_cells);
}

}  // namespace

Span genome_positions(Catalog& catalog, std::uint64_t genome) {
  const Span records = catalog.genome_records(genome);
  return {catalog.record(records.begin).begin, catalog.record(records.end - 1).end + 1};
}

GenomeMap::GenomeMap(const StoredIndex& index, MemoryBudget& budget)
    : mirror_(index.shape().both_strands ? index.shape().mirror_of(0, 1) : Position{kAllOnes}),
      last_position_(index.shape().forward_length() - 1),
      cell_bits_(choose_cell_bits(index.shape())),
      starts_(budget, index.shape().genome_count(), last_position_),
      cells_(budget, (last_position_ >> cell_bits_) + 2) {
  Catalog catalog(index, budget);
  std::uint64_t cell = 0;
  for (std::uint64_t genome = 0; genome < index.shape().genome_count(); ++genome) {
    const Span positions = genome_positions(catalog, genome);
    starts_.set(genome, positions.begin);
    for (; cell + 1 < cells_.size() && cell << cell_bits_ < positions.end; ++cell) {
      cells_[cell] = static_cast<std::uint32_t>(genome);
    }
  }
  cells_[cells_.size() - 1] = static_cast<std::uint32_t>(index.shape().genome_count() - 1);
}

}  // namespace exsa
