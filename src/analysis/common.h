#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/matches/match.h"
#include "analysis/matches/pair_lengths.h"

namespace exsa {

/// Which strings count as shared. Throughout, a bad name or number is a UsageError.
struct CommonOptions {
  std::vector<std::string> genomes;      ///< If empty, all but those of `absent_from`.
  std::vector<std::string> absent_from;  ///< The string occurs in none of these.
  bool unique = false;                   ///< It occurs at most once in each genome.
};

struct CommonQuery : CommonOptions {
  std::optional<std::uint64_t> min_genomes;  ///< By default, all.
  /// Asks for all maximal strings of at least this length, instead of the longest strings.
  std::optional<std::uint64_t> min_length;
};

void find_common(const StoredIndex& index, const CommonQuery& query, Workspace& workspace,
                 const OccurrenceVisitor& visit);

/// The length of the longest string that at least this many genomes share.
struct ProfilePoint {
  std::uint64_t genomes;
  std::uint64_t length;
};

/// Lists a point for each number of genomes from two up, after one pass over the index.
void common_profile(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                    const std::function<void(const ProfilePoint&)>& visit);

/// Lists the pairs of `genomes`, or of all if there are none, as `list_pair_lengths` does.
void common_matrix(const StoredIndex& index, const std::vector<std::string>& genomes,
                   Workspace& workspace, const std::function<void(const PairLength&)>& visit);

}  // namespace exsa
