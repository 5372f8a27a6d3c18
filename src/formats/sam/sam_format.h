#pragma once

#include <cstdint>
#include <string>

namespace exsa {

enum class SamFormat { sam, bam };

/// The start of a BAM record, as the SAM specification lays it out.
struct BamHead {
  std::uint32_t block_size;
  std::int32_t reference;
  std::int32_t start;
  std::uint8_t name_size;
  std::uint8_t mapping_quality;
  std::uint16_t bin;
  std::uint16_t cigar_count;
  std::uint16_t flags;
  std::int32_t sequence_size;
  std::int32_t mate_reference;
  std::int32_t mate_start;
  std::int32_t template_length;
};

/// Replaces `bytes` by BGZF blocks of them.
void compress_bgzf(std::string& bytes);
/// The empty block with which a BGZF file ends.
std::string bgzf_end_marker();

}  // namespace exsa
