#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/index.h"
#include "exsa/reads.h"
#include "exsa/resources.h"
#include "exsa/search.h"

namespace exsa {

/// Among short reads, a longer one is an InputError.
inline constexpr std::uint64_t kLongestAlignedRead = 1000;
/// Mates that are further apart are no proper pair.
inline constexpr std::int64_t kLongestInsert = 20'000;
/// An alignment of a long query goes on across an insertion or a deletion of up to so many bases.
inline constexpr std::int64_t kLongestAlignedGap = 20'000;

enum class QueryKind {
  automatic,    ///< As the leading queries suggest.
  short_reads,  ///< Single or paired, of up to kLongestAlignedRead bases.
  ont,          ///< Long reads with up to about 15% errors.
  hifi,         ///< Long reads with up to about 1% errors.
  assembly,     ///< Contigs or chromosomes that differ by up to about 15%.
};
inline constexpr std::array<std::string_view, 5> kQueryKindNames{"auto", "short", "ont", "hifi",
                                                                 "assembly"};
/// Takes those names, and minimap2's: sr, map-ont, map-pb, map-hifi, asm5, asm10 and asm20. Any
/// other is a UsageError.
QueryKind query_kind_named(std::string_view name);

enum class AlignmentFormat { sam, bam, paf };
inline constexpr std::array<std::string_view, 3> kAlignmentFormatNames{"sam", "bam", "paf"};

/// What an alignment of a short read earns and pays. The defaults are those of BWA-MEM.
struct AlignScores {
  static constexpr int kMostForMatch = 50;
  static constexpr int kMostPenalty = 1000;

  int match = 1;
  int mismatch = 4;    ///< At least 1. An N in the read or the text costs 1 instead.
  int gap_open = 6;    ///< A gap of n bases costs `gap_open` + n * `gap_extend`.
  int gap_extend = 1;  ///< At least 1.
  int clip = 5;        ///< For each clipped end. It steers the choice, but is no part of the score.
  int unpaired = 17;   ///< In the same way, for mates that are no proper pair.
  int least = 30;      ///< To be reported. In a proper pair, one mate may have three fifths of it.
};

/// The same for a long query. What is not set is the default of its kind. A gap costs the lesser of
/// two amounts, of which the second grows more slowly.
struct LongScores {
  static constexpr int kMostPerBase = 10;  ///< Twice that for a mismatch.
  static constexpr int kMostToOpen = 100;

  std::optional<int> match;
  std::optional<int> mismatch;  ///< An N is one.
  std::optional<int> gap_open;
  std::optional<int> gap_extend;
  std::optional<int> long_gap_open;
  std::optional<int> long_gap_extend;
  std::optional<int> least;  ///< To be reported.
};

struct AlignOptions {
  static constexpr std::uint64_t kMostSecondary = 50;

  /// From one 5' end to the other.
  struct InsertSize {
    double mean = 0;
    double deviation = 0;
  };

  std::vector<SequencingLane> lanes;  ///< Each may be a library of its own.
  bool interleaved = false;    ///< A lane of one file holds pairs. In BAM, each read's flags tell.
  std::uint64_t trim5 = 0;     ///< Bases to cut off the start of each read,
  std::uint64_t trim3 = 0;     ///< and off its end.
  bool copy_comments = false;  ///< SAM tags in FASTQ and FASTA comments go to the output.

  AlignScores scores;
  std::uint64_t secondary = 0;  ///< How many other good places to report for each read, at most.

  std::filesystem::path output = "-";
  bool bam = false;  ///< Writes BAM instead of SAM, as does an output named X.bam.
  /// An ID, or fields such as "ID:a\tSM:b". It replaces the groups that reads bring.
  std::string read_group;
  std::string command_line;  ///< For the @PG line.

  /// The library, in place of an estimate. A size alone means FR. An orientation alone limits the
  /// estimate to pairs of that orientation.
  std::optional<InsertSize> insert_size;
  std::optional<MateOrientation> orientation;
  /// Mates are placed apart, and the part of a split read nearest its 5' end is primary.
  bool hi_c = false;
  bool soft_clip_supplementary = false;  ///< Otherwise those alignments are hard-clipped.
  /// In place of files. They must last through the call.
  std::optional<std::span<const SequencedRead>> reads_in_memory;

  QueryKind kind = QueryKind::automatic;
  LongScores long_scores;
  /// By default `bam` and the output's name tell: X.bam, X.paf, X.paf.gz, or else SAM.
  std::optional<AlignmentFormat> format;
  std::optional<bool> eqx;  ///< CIGARs have = and X in place of M. The default for assemblies.
  bool cs = false;          ///< Adds minimap2's `cs` tag, but not to SAM or BAM of short reads.
  /// For assemblies: no base of the reference is covered twice by the queries of one lane.
  bool one_to_one = false;
  std::filesystem::path dot_plot;  ///< For long queries: an SVG file to draw as well.
};

/// The sizes of proper pairs, which run from one 5' end to the other.
struct InsertSizes {
  MateOrientation orientation = MateOrientation::fr;
  double mean = 0;
  double deviation = 0;
};

/// The proper pairs of one lane that have one orientation.
struct LibrarySummary {
  std::uint64_t lane = 0;  ///< Its place in AlignOptions::lanes.
  std::uint64_t proper_pairs = 0;
  InsertSizes sizes;
};

/// Each mate counts as a read.
struct AlignSummary {
  std::uint64_t reads = 0;
  std::uint64_t aligned = 0;
  std::uint64_t tied = 0;   ///< Aligned reads of mapping quality zero.
  std::uint64_t split = 0;  ///< Aligned reads with supplementary alignments.
  std::uint64_t pairs = 0;
  std::uint64_t proper_pairs = 0;
  std::optional<InsertSizes> insert_sizes;  ///< Those of the largest of `libraries`, if any.
  MateCounts mates;
  /// None for a lane with too few pairs placed with confidence, or with sizes that have no peak.
  std::vector<LibrarySummary> libraries;
  QueryKind kind = QueryKind::short_reads;  ///< As it was given or chosen.
};

/// Aligns reads or contigs to a DNA index with gaps, and writes them in input order. Mates whose
/// names differ are an InputError. After an error, an output file is as it was before.
AlignSummary align_reads(const Index& index, const AlignOptions& options,
                         const Resources& resources = {});
/// The same, but in place of an output it calls `visit`: in input order, one call at a time, and
/// from any thread. Each CIGAR is then held whole, beside the memory limit.
AlignSummary visit_alignments(const Index& index, const AlignOptions& options,
                              const AlignmentVisitor& visit, const Resources& resources = {});

}  // namespace exsa
