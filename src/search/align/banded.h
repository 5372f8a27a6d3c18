#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "search/align/kernels.h"
#include "search/align/placement.h"
#include "search/reads/alignment.h"

namespace exsa {

/// Finds the local alignment of most merit within a band of diagonals, with affine gaps. Tasks wait
/// until `run`, as each element of a vector works on a task of its own.
///
/// Among equal alignments it takes the one that is clipped most, with its gaps furthest left.
///
/// Memory: BandMatrices::kFullBytes, and the text of the tasks that wait.
class BandedAligner {
 public:
  /// Only bands of one width run together, so widths are rounded up to a multiple of this.
  static constexpr int kWidthStep = 16;
  static constexpr int kWidestBand = 160;

  /// Hears the task's number, its placement, and its path without the clipping.
  using Visitor = std::function<void(std::size_t, const Placement&, std::span<const CigarStep>)>;

  explicit BandedAligner(const AlignScores& scores) : scores_(scores) {}

  /// Adds a task, whose number is the count of those that wait. The band is widened on both sides.
  /// `record` must lie in the excerpt, and only the read must last until `run`.
  void add(std::string_view read, const Excerpt& excerpt, SignedSpan record, SignedSpan diagonals);
  bool is_full() const { return texts_.size() >= 64 * kKiB; }
  /// Visits, in no order, the tasks in which any base matches.
  void run(const Visitor& visit);

 private:
  struct Task {
    std::string_view read;
    std::int64_t lowest_diagonal;
    std::uint32_t number;
    std::uint32_t text_offset;
    int width;
  };

  Placement trace_back(const Band& band, std::size_t slot, std::int64_t lowest_diagonal);

  AlignScores scores_;
  std::vector<Task> tasks_;
  std::string texts_;
  std::vector<Band> bands_;
  BandMatrices matrices_;
  std::vector<CigarStep> path_;
};

}  // namespace exsa
