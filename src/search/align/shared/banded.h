#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "search/align/shared/kernels.h"
#include "search/align/shared/placement.h"
#include "search/reads/alignment.h"

namespace exsa {

/// Every band reaches at least this far to each side of the diagonals on which a read was found.
inline constexpr int kLeastBandMargin = 7;

/// Finds the local alignment with the best net score within a band of diagonals, with affine gaps.
/// Tasks wait until `run`, as each element of a vector works on a task of its own.
///
/// Among equal alignments it takes the one that is clipped most, with its gaps furthest left and
/// in one piece. None starts or ends with a gap.
///
/// Memory: BandMatrices::kFullBytes, and the text of the tasks that wait.
class BandedAligner {
 public:
  /// Only bands of one width run together, so widths are rounded up to a multiple of this.
  static constexpr int kWidthStep = 16;
  static constexpr int kWidestBand = 384;

  struct Result {
    std::size_t task;
    Placement placement;
    std::span<const CigarStep> path;  ///< Without the clipping.
    std::string_view read;            ///< With `text`, the letters that the path passes.
    std::string_view text;
  };
  using Visitor = std::function<void(const Result&)>;

  /// The text that `add` needs, unless the record ends within it.
  static SignedSpan text_under(ReadRange part, SignedSpan diagonals);

  explicit BandedAligner(const AlignScores& scores) : scores_(scores) {}

  /// Adds a task for a part of a read, whose number is the count of those that wait. The band is
  /// widened on both sides. `record` must lie in the excerpt. Only the read must last until `run`.
  void add(std::string_view read, ReadRange part, const Excerpt& excerpt, SignedSpan record,
           SignedSpan diagonals);
  bool is_full() const { return texts_.size() >= 64 * kKiB; }
  /// Visits, in no order, the tasks in which any base matches.
  void run(const Visitor& visit);

 private:
  struct Task {
    std::string_view read;
    ReadRange part;
    SignedSpan record;
    std::int64_t text_begin;
    std::uint32_t number;
    std::uint32_t text_offset;
    int width;
  };

  /// A place between two steps of a path.
  struct Corner {
    int row;
    int diagonal;
    int score;
  };
  struct Trace {
    Corner first;
    Corner last;
    int lowest_diagonal;
    int highest_diagonal;
  };

  /// Fills `path_`, and leaves it empty if no base of the record is aligned.
  Trace trace_back(const Band& band, std::size_t slot);
  Result result_of(const Task& task, const Band& band, const Trace& trace) const;

  AlignScores scores_;
  std::vector<Task> tasks_;
  std::string texts_;
  std::vector<Band> bands_;
  BandMatrices matrices_;
  std::vector<CigarStep> path_;
};

}  // namespace exsa
