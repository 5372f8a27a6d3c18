#pragma once

#include <array>
#include <span>
#include <vector>

#include "search/align/short/complexity.h"
#include "search/align/short/extender.h"
#include "search/align/short/pairs/insert_model.h"
#include "search/reads/record_finder.h"

namespace exsa {

inline constexpr int kMostMappingQuality = 60;  ///< As in BWA-MEM.

/// The primary placements of a fragment's reads.
struct Primaries {
  struct Choice {
    const Placement* placement = nullptr;  ///< Null if the read is unmapped.
    int quality = 0;
  };

  std::array<Choice, 2> mates;
  bool is_proper = false;
};

/// Weighs the placements of a single read or a pair.
///
/// A placement's likelihood falls by a constant factor with each point of net score, so that a
/// mismatch weighs as much as the fragment's own rate of differences suggests. A pair's likelihood
/// is the product of its mates' and of its insert size's. A mapping quality is the share of the
/// rivals in the sum of all, plus the chance that the seeds have missed the true place, and for a
/// partial alignment the chance that it matches by accident.
class PrimarySelector {
 public:
  PrimarySelector(const AlignScores& scores, const InsertModel& model, RecordFinder& records,
                  std::uint64_t text_length)
      : scores_(scores), model_(model), records_(records), text_length_(text_length) {}

  /// The states must be tidy.
  Primaries decide(std::span<const ReadState> mates);
  /// Whether more seeds might change the choice.
  bool is_in_doubt(std::span<const ReadState> mates);
  /// The quality of a placement without regard to a mate.
  int quality_alone(const ReadState& state, const Placement& placement);
  /// The geometry of the mates' best places, if all that lie near each other agree on it. So ties
  /// among the strains of a collection do no harm.
  std::optional<MateGeometry> clear_geometry(std::span<const ReadState> mates);
  /// Appends searches beside those good placements that have no partner, and marks them.
  void plan_rescues(std::span<ReadState> mates, std::uint32_t first_read,
                    std::vector<Rescue>& rescues);

 private:
  struct ProperPair {
    std::array<std::uint8_t, 2> members;  ///< Their places among the mates' placements.
    double size_penalty;
  };

  struct Evidence {
    const ReadState* state;
    const Placement* placement;
  };

  /// What the search may have overlooked.
  struct SearchConfidence {
    double confidence;        ///< The Phred score of the chance that no seed met the true place.
    double rivals_per_known;  ///< More than 1 if only some of the seeded places were tried.
    bool is_anchored;         ///< The mate lies beside it, which a chance match would not explain.
  };

  Primaries choose(std::span<const ReadState> mates);
  bool share_record(const Placement& one, const Placement& other);
  void set_scale(std::span<const Evidence> mates);
  void find_proper_pairs(std::span<const ReadState> mates);
  void weigh(const ReadState& state, std::vector<double>& weights) const;
  const ProperPair* weigh_pairs(std::span<const ReadState> mates);
  int quality_of(const ReadState& state, const Placement& chosen,
                 std::span<const double> mate_weights, SearchConfidence search);
  SearchConfidence search_confidence(std::span<const Evidence> mates) const;
  SearchConfidence search_confidence(std::span<const ReadState> mates, const Primaries& primaries,
                                     unsigned mate) const;
  int excess_gap_cost(const Placement& placement) const;
  double differences_in(const Placement& placement) const;

  const AlignScores& scores_;
  const InsertModel& model_;
  RecordFinder& records_;
  std::uint64_t text_length_;
  double phred_per_point_ = 0;
  std::vector<ProperPair> proper_pairs_;
  std::array<std::vector<double>, 2> weights_;
  /// For each placement, the sum of the weights that its mate can have with it, properly or not.
  std::array<std::vector<double>, 2> mate_weights_;
  LowComplexity low_complexity_;
  std::vector<Placement*> unpaired_;
};

}  // namespace exsa
