#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>

#include "analysis/matches/genome_choice.h"
#include "analysis/scan/count_range.h"

namespace exsa {

/// Which strings a search is after. A site that equals its own reverse complement occurs once.
struct MatchFilter {
  const GenomeChoice* genomes = nullptr;  ///< Null if genomes do not matter.
  std::uint64_t least_genomes = 0;
  bool once_per_genome = false;
  CountRange occurrences{.least = 2};

  bool keeps(Position position) const { return genomes == nullptr || !genomes->ignores(position); }
  std::uint64_t least_suffixes() const { return std::max(least_genomes, occurrences.least); }
};

/// An lcp-interval that has passed a MatchFilter.
struct Match {
  Span ranks;  ///< From its first to its last suffix, with any of ignored genomes between them.
  std::uint64_t length;
  std::uint64_t genomes;
  Position first;  ///< The start of its first occurrence, along the forward strand.
  bool reversed;   ///< That occurrence is on the reverse strand only.
  bool palindrome;
};

/// An Occurrence in positions of the text, and in the same order. Both are on the forward strand.
struct MatchRow {
  std::uint64_t match;  ///< Counts from 1.
  std::uint64_t length;
  Position first;  ///< Where the text spells the match: the start of its first occurrence.
  Position start;
  bool reverse;
};

/// It is called on one thread, and may take most of the memory that is left at the time.
using MatchRowVisitor = std::function<void(const MatchRow&)>;

}  // namespace exsa
