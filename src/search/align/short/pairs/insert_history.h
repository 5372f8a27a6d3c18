#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/align/short/pairs/insert_model.h"

namespace exsa {

/// Samples reach beyond any library, so that they show whether the sizes ever thin out.
inline constexpr std::int64_t kLongestSampledInsert = 3 * kLongestInsert;

/// The geometry of the latest pairs whose places left no doubt of it, in the order of the input.
///
/// Memory: 16 bytes for each of kMostSamples, and of one block's.
class InsertHistory {
 public:
  /// These give the mean to a 32nd of the deviation, and are soon replaced if the library changes.
  static constexpr std::size_t kMostSamples = 1024;

  /// Takes the samples of the next block. Those of earlier lanes serve only until its own lane has
  /// enough.
  void add(std::uint64_t lane, std::span<const MateGeometry> samples);

  /// Fits a library to each peak of the sizes, in every orientation or in the one that is given.
  InsertModel estimate(std::optional<MateOrientation> only) const;

 private:
  std::vector<MateGeometry> samples_;
  std::uint64_t lane_ = 0;
  std::size_t of_lane_ = 0;  ///< How many of the last samples are of `lane_`.
};

}  // namespace exsa
