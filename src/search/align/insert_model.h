#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "search/align/read_state.h"

namespace exsa {

/// Mates further apart than this are of no library.
inline constexpr std::int64_t kLongestInsert = 20'000;

/// How the mates of a pair lie to each other.
struct MateGeometry {
  static MateGeometry of(const Placement& first, int first_length, const Placement& second,
                         int second_length);
  bool operator==(const MateGeometry&) const = default;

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

/// The geometry of a library's proper pairs. Until it is known, mates are taken to face each other
/// at any distance up to about a thousand bases.
struct InsertModel {
  /// Mates that face each other may be closer than usual, down to one containing the other.
  bool admits(const MateGeometry& geometry) const;
  /// How much less likely this distance is than the mean, as a Phred score.
  double surprise(std::int64_t distance) const;
  /// The region of the mate of `placement`, which is of the pair's read number `mate`.
  MateRegion region_beside(const Placement& placement, int length, unsigned mate,
                           int mate_length) const;
  std::optional<InsertSizes> sizes() const;

  bool is_estimated = false;
  bool same_strand = false;
  double mean = 400;
  double deviation = 300;
  std::int64_t least = 1;
  std::int64_t most = 1000;
};

/// Fits the geometry that most of the samples have. Too few leave the model as it is by default.
InsertModel estimate_inserts(std::span<const MateGeometry> samples);

}  // namespace exsa
