#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "report/facts/uniqueness.h"

namespace exsa {

struct RepeatCopy {
  std::string genome;
  std::string record;
  std::uint64_t start = 0;
  bool reverse = false;
};

struct Repeat {
  std::uint64_t length = 0;
  std::uint64_t copies = 0;
  std::vector<RepeatCopy> first_copies;  ///< Two of them.
};

/// Up to `count` supermaximal repeats: the longest first, and ties in the order of the text.
/// Maximal ones would not do, as a tandem array has one of nearly every length.
///
/// It costs a `find_repeats`, at a length that `uniqueness` suggests, and more if that finds too
/// few.
std::vector<Repeat> find_longest_repeats(const StoredIndex& index, std::size_t count,
                                         std::span<const UniquenessPoint> uniqueness,
                                         Workspace& workspace, const Progress& progress);

}  // namespace exsa
