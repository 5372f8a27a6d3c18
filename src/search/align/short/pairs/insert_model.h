#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "search/align/short/read_state.h"

namespace exsa {

/// How the mates of a pair lie to each other.
struct MateGeometry {
  /// FR and RF, and the two orders in which mates can lie on one strand.
  static constexpr unsigned kOrientations = 4;

  static MateGeometry of(const Placement& first, int first_length, const Placement& second,
                         int second_length);
  bool operator==(const MateGeometry&) const = default;

  constexpr unsigned orientation() const {
    return 2 * unsigned{same_strand} + unsigned{distance <= 0};
  }
  std::int64_t size() const { return distance < 0 ? -distance : distance; }

  bool same_strand = false;
  /// From the first mate's 5' end to the second's, in the direction of the first. So it is positive
  /// for mates that face each other, and negative for those that face away.
  std::int64_t distance = 0;
};

/// Where a mate should lie.
struct MateRegion {
  bool reverse;
  SignedSpan diagonals;
  std::int64_t likeliest_diagonal;
};

/// The insert sizes of the proper pairs of one orientation.
struct Library {
  /// A normal distribution, cut off where BWA-MEM does. `orientation` is that of a MateGeometry.
  static Library of(unsigned orientation, double mean, double deviation, double weight);

  bool admits(const MateGeometry& geometry) const {
    return geometry.orientation() == orientation && least <= geometry.size() &&
           geometry.size() <= most;
  }
  bool is_guess() const;
  /// Whether the size lies in the peak. One that is admitted may be shorter.
  bool is_usual(std::int64_t size) const;
  /// The region of the mate of `placement`, which is of the pair's read number `mate`.
  MateRegion region_beside(const Placement& placement, int length, unsigned mate,
                           int mate_length) const;

  unsigned orientation = 0;
  double mean = 0;
  double deviation = 0;
  double weight = 0;  ///< In proportion to its pairs.
  std::int64_t least = 0;
  std::int64_t most = 0;
};

/// The geometry of proper pairs: at most one Library for each orientation. With none, no pair is
/// proper, and mates are placed apart.
class InsertModel {
 public:
  /// For a lane of which too little is known: mates face each other within a thousand bases.
  static InsertModel guess();
  static InsertModel of(const InsertSizes& sizes);

  /// A second library of one orientation is pooled with the first.
  void add(const Library& library);
  std::span<const Library> libraries() const { return std::span(libraries_).first(count_); }
  bool admits(const MateGeometry& geometry) const;
  /// How much less likely a size of this library is than the likeliest of all, as a Phred score.
  double size_penalty(const Library& library, std::int64_t size) const;

 private:
  std::array<Library, MateGeometry::kOrientations> libraries_;
  std::size_t count_ = 0;
};

/// Whether `orientation`, of a MateGeometry, is of this kind.
bool is_oriented(unsigned orientation, MateOrientation kind);

}  // namespace exsa
