#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "search/align/shared/banded.h"
#include "search/align/short/answers.h"
#include "search/align/short/candidates.h"
#include "search/align/short/gap_search.h"

namespace exsa {

/// A search for a read beside a placement of its mate.
struct Rescue {
  MateRegion region;
  SignedSpan record;
  std::uint32_t read;
};

/// Turns candidates into placements. Each diagonal is tried without gaps first. Those results show
/// which candidates could gain by gaps, and which diagonals the band must span.
class Extender {
 public:
  /// Gaps are sought this far to each side of the seeded diagonals.
  static constexpr int kReach = 16;

  Extender(const AlignScores& scores, const OrientedReads& reads, std::vector<ReadState>& states,
           BandedAligner& banded)
      : scores_(scores), reads_(reads), states_(states), banded_(banded) {}

  /// The text that they need, which may be cut to the text's ends or the record's.
  static SignedSpan range_of(const Candidate& candidate, int read_length);
  static SignedSpan range_of(const Rescue& rescue, int read_length);
  static SignedSpan range_of(const GapSearch& search);

  /// Add placements to the reads' states, and leave those tidy. The lists ascend by read.
  void extend(std::span<const Candidate> candidates, TextAnswers& text);
  void rescue(std::span<const Rescue> rescues, TextAnswers& text);
  void search_gaps(std::span<const GapSearch> searches, TextAnswers& text);

 private:
  /// A band in which gaps may improve on the gapless placements.
  struct BandCandidate {
    int best_possible;  ///< The net score that it might reach.
    int net_score;
    std::size_t excerpt;
    SignedSpan record;
    SignedSpan diagonals;
    std::uint8_t support;
    bool reverse;
  };
  struct Owner {
    SignedSpan record;
    std::uint32_t read;
    std::uint8_t support;
    bool reverse;
    bool has_sought_gaps;
  };

  Excerpt& next_excerpt(TextAnswers& text);
  void find_runs(std::string_view read, const Excerpt& excerpt, SignedSpan record,
                 SignedSpan starts, int least);
  void scan_region(const Rescue& rescue, const Excerpt& excerpt);
  void try_candidate(const Candidate& candidate);
  void try_in_record(const Candidate& candidate, SignedSpan record);
  void find_pieces(const Candidate& candidate, SignedSpan record, SignedSpan within,
                   std::int64_t diagonal);
  BandCandidate chain_pieces(int read_length);
  void queue_bands(std::uint32_t read, int lead);
  void finish();

  const AlignScores& scores_;
  const OrientedReads& reads_;
  std::vector<ReadState>& states_;
  BandedAligner& banded_;

  std::vector<Excerpt> excerpts_;  ///< The first `excerpt_count_` are those of the current read.
  std::size_t excerpt_count_ = 0;
  std::vector<Placement> pieces_;  ///< The gapless placements of one candidate, the best first.
  std::vector<DiagonalRun> piece_runs_;
  std::vector<BandCandidate> band_candidates_;
  std::vector<Owner> owners_;  ///< Of the tasks that wait in `banded_`.
  std::vector<std::uint32_t> touched_reads_;
  std::string letters_;
  std::vector<std::uint8_t> diagonal_scores_;
  std::vector<DiagonalRun> runs_;
};

}  // namespace exsa
