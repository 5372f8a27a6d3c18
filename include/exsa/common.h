#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "exsa/repeats.h"

// What genomes share. Results come on the calling thread. An unknown name, or a choice that leaves
// fewer than two genomes to compare, is a UsageError.

namespace exsa {

struct CommonOptions {
  std::vector<std::string> genomes;          ///< If empty, all but those of `absent_from`.
  std::vector<std::string> absent_from;      ///< The string occurs in none of these.
  bool unique = false;                       ///< It occurs at most once in each genome.
  std::optional<std::uint64_t> min_genomes;  ///< It occurs in at least so many; by default, in all.
  /// Asks for all maximal strings of at least this length, instead of the longest strings.
  std::optional<std::uint64_t> min_length;
};

void find_common(const Index& index, const CommonOptions& options,
                 const std::function<void(const Occurrence&)>& visit,
                 const Resources& resources = {});

/// The first three fields mean what they do in CommonOptions.
struct BlockOptions {
  std::vector<std::string> genomes;
  std::vector<std::string> absent_from;
  std::uint64_t min_length = 20;
  std::uint64_t max_gap = 1000;  ///< Between the end of a multi-MUM and the start of the next.
};

/// Lists the collinear blocks: the longest chains of multi-MUMs that follow each other in every
/// genome, within one record and in a consistent direction. A block is a match with one occurrence
/// in each genome, from its first multi-MUM to its last, so their lengths may differ.
void find_blocks(const Index& index, const BlockOptions& options,
                 const std::function<void(const Occurrence&)>& visit,
                 const Resources& resources = {});

/// The fields mean what they do in CommonOptions.
struct ProfileOptions {
  std::vector<std::string> genomes;
  std::vector<std::string> absent_from;
  bool unique = false;
};

/// The length of the longest string that at least this many genomes share.
struct ProfilePoint {
  std::uint64_t genomes = 0;
  std::uint64_t length = 0;

  bool operator==(const ProfilePoint&) const = default;
};

/// Lists a point for each number of genomes, from two up.
void common_profile(const Index& index, const ProfileOptions& options,
                    const std::function<void(const ProfilePoint&)>& visit,
                    const Resources& resources = {});

struct MatrixOptions {
  std::vector<std::string> genomes;  ///< If empty, all.
};

/// The length of the longest string that two genomes share.
struct PairLength {
  std::uint64_t first_genome = 0;
  std::uint64_t second_genome = 0;
  std::uint64_t length = 0;

  bool operator==(const PairLength&) const = default;
};

/// Lists each pair once, in ascending order of the first genome and then of the second.
void common_matrix(const Index& index, const MatrixOptions& options,
                   const std::function<void(const PairLength&)>& visit,
                   const Resources& resources = {});

}  // namespace exsa
