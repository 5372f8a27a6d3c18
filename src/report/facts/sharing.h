#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/common/common.h"
#include "report/facts/genomes.h"

namespace exsa {

/// The length of the longest string that each two genomes share. They go by their places in the
/// list that was given.
///
/// Memory: 8 bytes a pair.
class SharingMatrix {
 public:
  SharingMatrix() = default;
  /// `genomes` are two or more, in the order of the index.
  SharingMatrix(const StoredIndex& index, std::span<const GenomeFacts> genomes,
                Workspace& workspace, const Progress& progress);

  std::size_t size() const { return size_; }
  std::uint64_t length(std::size_t one, std::size_t other) const {
    return lengths_[cell(one, other)];
  }

  /// An order in which each cluster of single linkage is contiguous.
  std::vector<std::size_t> clustered_order() const;
  /// All other genomes, or `count` (2 or more) of them from the nearest to the farthest. The steps
  /// between them widen, as near ones have more to show.
  std::vector<std::size_t> sample_others(std::size_t genome, std::size_t count) const;

 private:
  static std::size_t cell(std::size_t one, std::size_t other) {
    const auto [column, row] = std::minmax(one, other);
    return row * (row + 1) / 2 + column;
  }

  std::size_t size_ = 0;
  Buffer<std::uint64_t> lengths_;
};

/// The points of `common_profile`, thinned evenly to about `count`. The first and last stay.
std::vector<ProfilePoint> sample_profile(const StoredIndex& index, std::uint64_t count,
                                         Workspace& workspace, const Progress& progress);

}  // namespace exsa
