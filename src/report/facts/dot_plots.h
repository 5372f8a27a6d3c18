#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "report/facts/genomes.h"

namespace exsa {

/// The matches between a reference and another genome, gathered on a grid of fixed size.
class DotPlot {
 public:
  static constexpr std::size_t kCells = 300;  ///< Along each axis.
  static constexpr unsigned kFull = 255;

  /// `genome` is a place among the GenomeFacts, and the two spans are of positions.
  DotPlot(std::size_t genome, Span reference, Span other, MemoryBudget& budget);

  /// Adds a match that starts at these forward positions.
  void add(Position in_reference, Position in_other, std::uint64_t length, bool inverted);

  std::size_t genome() const { return genome_; }
  std::uint64_t matches() const { return matches_; }
  /// Zero for an empty cell, up to kFull for one that matches cross from side to side.
  unsigned cover(bool inverted, std::size_t column, std::size_t row) const {
    return cover_[cell(inverted, column, row)];
  }

 private:
  static std::size_t cell(bool inverted, std::size_t column, std::size_t row) {
    return (inverted * kCells + row) * kCells + column;
  }

  std::size_t genome_;
  Span reference_;
  Span other_;
  std::uint64_t matches_ = 0;
  Buffer<std::uint8_t> cover_;
};

/// Plots each of `others` against `reference`; all are places in `genomes`. The matches are the
/// partial multi-MUMs of just these genomes, so a distant one does not empty the other plots.
///
/// It costs one `find_common`, and 176 KiB a plot.
std::vector<DotPlot> plot_unique_matches(const StoredIndex& index,
                                         std::span<const GenomeFacts> genomes,
                                         std::size_t reference, std::span<const std::size_t> others,
                                         std::uint64_t least_length, Workspace& workspace,
                                         const Progress& progress);

}  // namespace exsa
