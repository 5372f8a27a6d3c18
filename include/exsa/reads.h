#pragma once

#include <cstdint>
#include <filesystem>

namespace exsa {

/// The reads of one lane: FASTQ, FASTA, SAM or BAM. The path "-" is standard input.
struct SequencingLane {
  std::filesystem::path reads;
  std::filesystem::path mates;  ///< The second reads of pairs, or empty.
};

/// What was odd about the pairs of the input.
struct MateCounts {
  std::uint64_t lone_mates = 0;       ///< Flagged or interleaved mates whose file lacks the other.
  std::uint64_t differing_names = 0;  ///< Pairs whose names differ by more than a mate's number.
};

}  // namespace exsa
