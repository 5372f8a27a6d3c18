#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace exsa {

/// The reads of one lane: FASTQ, FASTA, SAM or BAM. The path "-" is standard input.
struct SequencingLane {
  std::filesystem::path reads;
  std::filesystem::path mates;  ///< The second reads of pairs, or empty.
};

/// A read in memory, or a pair if it has `mate_bases`.
struct SequencedRead {
  std::string name;  ///< If it is empty, the read is named by its number, from zero.
  std::string bases;
  std::string qualities;  ///< As in FASTQ, or empty.
  std::string mate_bases;
  std::string mate_qualities;
};

/// What a line of SAM would say of a read. The views are valid until the callback returns.
struct ReadAlignment {
  enum class Kind { primary, supplementary, secondary, unmapped };

  std::uint64_t read = 0;  ///< The place of the read or pair in the input, from zero.
  std::string_view name;
  unsigned mate = 0;  ///< 1 or 2 in a pair.
  Kind kind = Kind::unmapped;
  std::uint64_t read_length = 0;  ///< Once it is trimmed.
  // The rest is zero or empty for an unmapped read.
  std::uint64_t read_start = 0;  ///< With `read_end`, the aligned bases, as they were sequenced.
  std::uint64_t read_end = 0;
  std::uint64_t record = 0;
  std::uint64_t start = 0;  ///< Zero-based, on the record's forward strand.
  std::uint64_t end = 0;
  bool reverse = false;
  bool proper_pair = false;
  unsigned mapping_quality = 0;
  std::string_view cigar;  ///< Along the record, of M, I and D, without the clipped ends.
  std::uint64_t edit_distance = 0;
  std::int64_t score = 0;  ///< Zero in a match without gaps, which has none.
};
using AlignmentVisitor = std::function<void(const ReadAlignment&)>;

/// What was odd about the pairs of the input.
struct MateCounts {
  std::uint64_t lone_mates = 0;       ///< Flagged or interleaved mates whose file lacks the other.
  std::uint64_t differing_names = 0;  ///< Pairs whose names differ by more than a mate's number.
};

}  // namespace exsa
