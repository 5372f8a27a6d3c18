#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "report/facts/genomes.h"

namespace exsa {

/// The longest collinear blocks of some genomes, each of which is a row.
///
/// Memory: Under 1 MiB.
class Synteny {
 public:
  struct Copy {
    Span letters;   ///< Counted from the genome's start.
    bool inverted;  ///< Against the reference.
  };

  Synteny() = default;
  /// `rows` are two or more places in `genomes`, with `reference` among them. It costs one
  /// `find_blocks`.
  Synteny(const StoredIndex& index, std::span<const GenomeFacts> genomes,
          std::vector<std::size_t> rows, std::size_t reference, std::uint64_t least_length,
          Workspace& workspace, const Progress& progress);

  const std::vector<std::size_t>& rows() const { return rows_; }
  std::size_t reference_row() const { return reference_row_; }
  /// At least the default of `find_blocks`, and enough to bridge what a figure could hardly show.
  std::uint64_t max_gap() const { return max_gap_; }

  std::uint64_t found() const { return found_; }
  /// The blocks that are kept, in descending order of their lengths in the reference.
  std::size_t size() const { return kept_.size(); }
  std::span<const Copy> block(std::size_t number) const { return slot(kept_[number]); }

 private:
  std::span<Copy> slot(std::size_t number) const {
    return {&copies_[number * rows_.size()], rows_.size()};
  }
  /// Takes the block in the spare slot, and returns the slot that is spare then.
  std::size_t keep(std::size_t spare);

  std::vector<std::size_t> rows_;
  std::size_t reference_row_ = 0;
  std::uint64_t max_gap_ = 0;
  std::uint64_t found_ = 0;
  Buffer<Copy> copies_;  ///< A slot for each block that can be kept, and a spare one.
  std::vector<std::size_t> kept_;
};

}  // namespace exsa
