#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "exsa/common.h"
#include "report/facts/genomes.h"

namespace exsa {

/// The distance of each two genomes, by the k-mers that they share. They go by their places in the
/// list that was given.
///
/// Memory: 8 bytes a pair, and twice that while it is made.
class SharingMatrix {
 public:
  SharingMatrix() = default;
  /// `genomes` are two or more, in the order of the index.
  SharingMatrix(const StoredIndex& index, std::span<const GenomeFacts> genomes, std::uint64_t k,
                Workspace& workspace, const Progress& progress);

  std::size_t size() const { return size_; }
  double distance(std::size_t one, std::size_t other) const { return distances_[cell(one, other)]; }

  /// The order of the leaves of their tree by average linkage (UPGMA).
  const std::vector<std::size_t>& clustered_order() const { return order_; }
  /// The other genomes within `most_distance`, or the nearest if there is none. If they are more
  /// than `count` (2 or more), it takes that many, from the nearest to the farthest. The steps
  /// between them widen, as near ones have more to show.
  std::vector<std::size_t> sample_others(std::size_t genome, std::size_t count,
                                         double most_distance = 1) const;

 private:
  static std::size_t cell(std::size_t one, std::size_t other) {
    const auto [column, row] = std::minmax(one, other);
    return row * (row + 1) / 2 + column;
  }

  std::vector<std::size_t> cluster(MemoryBudget& budget) const;

  std::size_t size_ = 0;
  Buffer<double> distances_;
  std::vector<std::size_t> order_;
};

/// The points of `common_profile`, thinned evenly to about `count`. The first and last stay.
std::vector<ProfilePoint> sample_profile(const StoredIndex& index, std::uint64_t count,
                                         Workspace& workspace, const Progress& progress);

}  // namespace exsa
