#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "exsa/align.h"
#include "search/align/short/pairs/insert_model.h"
#include "search/reads/alignment.h"
#include "util/monitor.h"

namespace exsa {

/// What became of some reads of one lane.
struct ReadCounts {
  /// Of the proper pairs of one library, and of the sizes of those in its peak.
  struct Moments {
    std::uint64_t pairs = 0;
    std::uint64_t count = 0;
    std::uint64_t sum = 0;
    std::uint64_t squares = 0;
  };

  /// Takes each line of the output in turn.
  void add(const Alignment& alignment, const AlignScores& scores, const InsertModel& inserts);
  ReadCounts& operator+=(const ReadCounts& other);

  std::uint64_t reads = 0;
  std::uint64_t aligned = 0;
  std::uint64_t tied = 0;
  std::uint64_t split = 0;
  std::uint64_t too_short = 0;  ///< Even a perfect match would score less than the least.
  std::uint64_t pairs = 0;
  std::uint64_t proper_pairs = 0;
  std::uint64_t placed_pairs = 0;  ///< Both mates are aligned.
  std::array<Moments, 3> sizes;    ///< For each MateOrientation.
  bool follows_primary = false;
};

/// Sums the counts of a run, and warns of a lane whose reads call for other options.
class AlignTally {
 public:
  AlignTally(const AlignOptions& options, Monitor& monitor)
      : options_(options), monitor_(monitor) {}

  /// Lanes must ascend.
  void add(std::uint64_t lane, const ReadCounts& counts);
  AlignSummary finish();

 private:
  void close_lane();
  void review_lane(std::uint64_t least_count);

  const AlignOptions& options_;
  Monitor& monitor_;
  std::uint64_t lane_ = 0;
  ReadCounts of_lane_;
  ReadCounts of_run_;
  std::vector<LibrarySummary> libraries_;
  bool has_warned_of_lengths_ = false;
  bool has_warned_of_pairs_ = false;
};

}  // namespace exsa
