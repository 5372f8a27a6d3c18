#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "search/align/shared/placement.h"

namespace exsa {

/// Finds the homopolymers and microsatellites of a read. Every genome has many of those, so that
/// they match says little of where the read belongs.
class LowComplexity {
 public:
  void assign(std::string_view read);
  /// How many of the placement's bases say nothing. A repeat between two other bases is told by its
  /// unit and its length, which count as a few bases. One at an end may match by chance whole.
  int bases_in(const Placement& placement) const;

 private:
  std::vector<ReadRange> repeats_;
  /// For each offset of the read, how many bases before it only go on with a repeat.
  std::vector<std::uint16_t> predictable_before_;
};

}  // namespace exsa
