#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// A `max_hits` that leaves none out.
inline constexpr std::uint64_t kAllHits = ~std::uint64_t{0};

struct FindOptions {
  bool forward_only = false;
  bool iupac = false;  ///< Ambiguity codes stand for their bases. Otherwise they match nothing.
  std::uint64_t max_hits = kAllHits;  ///< For each pattern, the first in the order of the records.
};

/// An exact occurrence. A place that matches on both strands is one occurrence, not reversed.
struct PatternHit {
  std::size_t pattern = 0;  ///< Its place among the patterns.
  std::uint64_t record = 0;
  std::uint64_t start = 0;  ///< Zero-based, on the record's forward strand.
  bool reverse = false;
};

/// Visits the occurrences by pattern, record and start. Calls come one at a time, from any thread.
/// Give many patterns to one call: they are searched together. An empty pattern, or one with a
/// character that is foreign to the index's alphabet, is a UsageError.
void find(const Index& index, std::span<const std::string> patterns, const FindOptions& options,
          const std::function<void(const PatternHit&)>& visit, const Resources& resources = {});

/// The number of occurrences that `find` would visit, for each pattern.
std::vector<std::uint64_t> count(const Index& index, std::span<const std::string> patterns,
                                 const FindOptions& options = {}, const Resources& resources = {});

struct MatchOptions {
  std::filesystem::path reads;  ///< FASTQ, FASTA or unaligned BAM. The path "-" is standard input.
  std::filesystem::path mates;  ///< The second reads of pairs, or empty.
  bool interleaved = false;  ///< `reads` holds pairs. BAM whose reads are flagged so always does.
  std::filesystem::path output = "-";
  bool bam = false;  ///< Writes BAM instead of SAM, as does an output named X.bam.

  unsigned mismatches = 0;       ///< Up to 3.
  std::uint64_t max_hits = 1;    ///< For each read or pair, the best first.
  std::uint64_t min_insert = 0;  ///< The limits on the span of a pair, both mates included.
  std::uint64_t max_insert = 500;

  std::string read_group;    ///< An ID, or tab-separated fields such as "ID:a\tSM:b".
  std::string command_line;  ///< For the @PG line.
  std::function<void(const std::string&)> warn;  ///< Hears of oddities in the input. May be empty.
};

/// Each mate counts as a read.
struct MatchSummary {
  std::uint64_t reads = 0;
  std::uint64_t matched = 0;
  std::uint64_t tied = 0;  ///< Matched reads of mapping quality zero.
  std::uint64_t alignments = 0;
  std::uint64_t pairs = 0;
  std::uint64_t concordant_pairs = 0;
  std::uint64_t capped_pairs = 0;  ///< Pairs with too many hits for all to be considered.
};

/// Matches reads against a DNA index, and writes them in input order. After an error, an output
/// file is as it was before.
MatchSummary match_reads(const Index& index, const MatchOptions& options,
                         const Resources& resources = {});

}  // namespace exsa
