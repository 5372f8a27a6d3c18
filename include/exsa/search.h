#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/index.h"
#include "exsa/named.h"
#include "exsa/reads.h"
#include "exsa/resources.h"

namespace exsa {

/// A `max_hits` that leaves none out.
inline constexpr std::uint64_t kAllHits = ~std::uint64_t{0};

inline constexpr unsigned kMostPatternMismatches = 6;

struct FindOptions {
  bool forward_only = false;
  bool iupac = false;  ///< Ambiguity codes stand for their bases. Otherwise they match nothing.
  std::uint64_t max_hits = kAllHits;  ///< For each pattern, the first in the order of the records.

  unsigned mismatches = 0;  ///< Up to kMostPatternMismatches, in DNA. A code that fits is none.
  std::uint64_t exact_start = 0;  ///< The pattern's first so many letters allow no mismatch.
  std::uint64_t exact_end = 0;    ///< Nor do its last so many.
};

/// A place that matches on both strands is one occurrence: that with fewer mismatches, or on a tie
/// the one that is not reversed.
struct PatternHit {
  std::size_t pattern = 0;  ///< Its place among the patterns.
  std::uint64_t record = 0;
  std::uint64_t start = 0;  ///< Zero-based, on the record's forward strand.
  bool reverse = false;
  unsigned mismatches = 0;
};

/// Visits the occurrences by pattern, record and start. Calls come one at a time, from any thread.
/// Give many patterns to one call: they are searched together. An empty pattern, or one with a
/// character that is foreign to the index's alphabet, is a UsageError.
void find(const Index& index, std::span<const std::string> patterns, const FindOptions& options,
          const std::function<void(const PatternHit&)>& visit, const Resources& resources = {});

/// The number of occurrences that `find` would visit, for each pattern.
std::vector<std::uint64_t> count(const Index& index, std::span<const std::string> patterns,
                                 const FindOptions& options = {}, const Resources& resources = {});

/// Patterns in memory, each named by itself; or else a file of any size with sequences or a table
/// of patterns. The path "-" is standard input.
struct PatternInput {
  std::span<const std::string> patterns;
  std::filesystem::path file;
};

/// As `find` and `count`, with each pattern's name. Every pattern gets a count, in their order.
void find_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                const std::function<void(const Named<PatternHit>&)>& visit,
                const Resources& resources = {});
void count_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                 const std::function<void(const Named<std::uint64_t>&)>& visit,
                 const Resources& resources = {});

/// As `count_named`, with a count for each genome. They are valid during the call.
void count_by_genome(const Index& index, const PatternInput& patterns, const FindOptions& options,
                     const std::function<void(const Named<std::span<const std::uint64_t>>&)>& visit,
                     const Resources& resources = {});

enum class OccurrenceFormat {
  bed,               ///< BED6, with the pattern's name, and its mismatches as the score.
  counts,            ///< Each pattern's name and its number of occurrences.
  counts_by_genome,  ///< A header, and then each name with a count for each genome.
};

/// Writes what `exsa find` does, formatted by all threads. The path "-" is standard output, and a
/// name that ends in ".gz" gets BGZF. After an error, a file is as it was before.
void write_occurrences(const Index& index, const PatternInput& patterns, const FindOptions& options,
                       OccurrenceFormat format, const std::filesystem::path& output,
                       const Resources& resources = {});

/// The strands of the first and the second mate, for a fragment of the forward strand.
enum class MateOrientation {
  fr,  ///< They face each other, as in Illumina's paired ends.
  rf,  ///< They face away from each other, as in its mate pairs.
  ff,  ///< Both are forward.
};
/// As commands and Python spell them, in that order.
inline constexpr std::array<std::string_view, 3> kOrientationNames{"fr", "rf", "ff"};

struct MatchOptions {
  std::filesystem::path reads;  ///< As in SequencingLane.
  std::filesystem::path mates;  ///< The second reads of pairs, or empty.
  bool interleaved = false;     ///< A lane of one file holds pairs, unless flags say otherwise.
  std::filesystem::path output = "-";
  bool bam = false;  ///< Writes BAM instead of SAM, as does an output named X.bam.

  unsigned mismatches = 0;       ///< Up to 3.
  std::uint64_t max_hits = 1;    ///< For each read or pair, the best first.
  std::uint64_t min_insert = 0;  ///< The limits on the span of a pair, both mates included.
  std::uint64_t max_insert = 500;

  /// An ID, or fields such as "ID:a\tSM:b". It replaces the groups that reads bring.
  std::string read_group;
  std::string command_line;  ///< For the @PG line.
  /// Hears of oddities in the input. If it is empty, `Resources::observer` does.
  std::function<void(const std::string&)> warn;

  std::vector<SequencingLane> lanes;  ///< They follow `reads` and `mates`, which may be empty.
  /// Bases to cut off the start and the end of each read. A pair's span still counts them.
  std::uint64_t trim5 = 0;
  std::uint64_t trim3 = 0;
  bool copy_comments = false;  ///< SAM tags in FASTQ and FASTA comments go to the output.

  bool forward_only = false;  ///< Reads, and the fragments of pairs, are of the forward strand.
  MateOrientation orientation = MateOrientation::fr;
  bool allow_contain = false;  ///< A mate may lie within the other.
  bool spread_ties = false;    ///< A hash of the read picks among its best hits, not their order.
  /// In place of files. They must last through the call.
  std::optional<std::span<const SequencedRead>> reads_in_memory;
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
  MateCounts mates{};
};

/// Matches reads against a DNA index, and writes them in input order. After an error, an output
/// file is as it was before.
MatchSummary match_reads(const Index& index, const MatchOptions& options,
                         const Resources& resources = {});
/// The same, but in place of an output it calls `visit`: in input order, one call at a time, and
/// from any thread.
MatchSummary visit_matches(const Index& index, const MatchOptions& options,
                           const AlignmentVisitor& visit, const Resources& resources = {});

}  // namespace exsa
