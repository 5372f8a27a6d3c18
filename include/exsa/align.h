#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "exsa/reads.h"
#include "exsa/resources.h"
#include "exsa/search.h"

namespace exsa {

/// A longer read is an InputError. For such sequences, see mems.h.
inline constexpr std::uint64_t kLongestAlignedRead = 1000;
/// Mates that are further apart are no proper pair.
inline constexpr std::int64_t kLongestInsert = 20'000;

/// What an alignment earns and pays. The defaults are those of BWA-MEM.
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
};

/// Aligns reads to a DNA index with gaps and clipping, and writes them in input order. Mates whose
/// names differ are an InputError. After an error, an output file is as it was before.
AlignSummary align_reads(const Index& index, const AlignOptions& options,
                         const Resources& resources = {});
/// The same, but in place of an output it calls `visit`: in input order, one call at a time, and
/// from any thread.
AlignSummary visit_alignments(const Index& index, const AlignOptions& options,
                              const AlignmentVisitor& visit, const Resources& resources = {});

}  // namespace exsa
