#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "index/catalog.h"

namespace exsa {

struct GenomeFacts {
  std::string name;
  Span records;
  Span positions;  ///< On the forward strand, with separators.
  std::uint64_t letters = 0;
  std::uint64_t g_and_c = 0;  ///< For DNA only.

  std::uint64_t length() const { return positions.size() - records.size(); }
};

/// Describes the first `count` genomes. If `reference` is not among them, it replaces the last.
///
/// I/O: One read of their text.
std::vector<GenomeFacts> describe_genomes(const StoredIndex& index, std::uint64_t count,
                                          std::uint64_t reference, MemoryBudget& budget,
                                          const Progress& progress);

}  // namespace exsa
