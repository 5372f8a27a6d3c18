#pragma once

#include <array>
#include <span>
#include <vector>

#include "search/align/extender.h"
#include "search/align/insert_model.h"
#include "search/reads/record_finder.h"

namespace exsa {

inline constexpr int kMostMappingQuality = 60;

/// The primary placements of a fragment's reads.
struct Verdict {
  struct Choice {
    const Placement* placement = nullptr;  ///< Null if the read is unmapped.
    int quality = 0;
  };

  std::array<Choice, 2> mates;
  bool is_proper = false;
  bool is_in_doubt = false;  ///< More seeds might change it.
};

/// Weighs the placements of a single read or a pair.
///
/// A placement's likelihood falls by a constant factor with each point of merit, so that a mismatch
/// weighs as much as the fragment's own rate of differences suggests. A pair's likelihood is the
/// product of its mates' and of its insert size's. A mapping quality is the share of the rivals in
/// the sum of all, plus the chance that the seeds have missed the true place.
class Judge {
 public:
  Judge(const AlignScores& scores, const InsertModel& model, RecordFinder& records)
      : scores_(scores), model_(model), records_(records) {}

  /// The states must be tidy.
  Verdict decide(std::span<const ReadState> mates);
  /// The quality of a placement without regard to a mate.
  int quality_alone(const ReadState& state, const Placement& placement);
  /// The geometry of the mates' best places, if all that lie near each other agree on it. So ties
  /// among the strains of a collection do no harm.
  std::optional<MateGeometry> clear_geometry(std::span<const ReadState> mates);
  /// Appends searches beside those good placements that have no partner, and marks them.
  void plan_rescues(std::span<ReadState> mates, std::uint32_t first_read,
                    std::vector<Rescue>& rescues);

 private:
  struct Couple {
    std::array<std::uint8_t, 2> members;  ///< Their places among the mates' placements.
    double surprise;
  };

  struct Evidence {
    const ReadState* state;
    const Placement* placement;
  };

  /// What the search may have overlooked.
  struct Blindness {
    double confidence;        ///< The Phred score of the chance that no seed met the true place.
    double rivals_per_known;  ///< More than 1 if only some of the seeded places were tried.
  };

  bool share_record(const Placement& one, const Placement& other);
  void set_scale(std::span<const ReadState> mates);
  void find_couples(std::span<const ReadState> mates);
  void weigh(const ReadState& state, std::vector<double>& weights) const;
  void weigh_couples(std::span<const ReadState> mates, Verdict& verdict);
  int quality_of(const ReadState& state, const Placement& chosen, std::span<const double> weights,
                 Blindness blindness) const;
  Blindness blindness_of(std::span<const Evidence> mates) const;
  double differences_in(const Placement& placement) const;

  const AlignScores& scores_;
  const InsertModel& model_;
  RecordFinder& records_;
  double phred_per_point_ = 0;
  std::vector<Couple> couples_;
  std::array<std::vector<double>, 2> weights_;
  std::array<std::vector<double>, 2> joint_weights_;
  std::vector<Placement*> lonely_;
};

}  // namespace exsa
