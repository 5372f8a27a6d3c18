#pragma once

#include <cstdint>

#include "util/bits.h"

namespace exsa {

/// Bounds on how often a string occurs.
struct CountRange {
  std::uint64_t least = 1;
  std::uint64_t most = kAllOnes;

  bool contains(std::uint64_t count) const { return least <= count && count <= most; }
};

}  // namespace exsa
