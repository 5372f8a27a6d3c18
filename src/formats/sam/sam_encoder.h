#pragma once

#include <memory>
#include <string>

#include "formats/sam/sam_header.h"
#include "search/reads/alignment.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// One thread's way from alignments to the bytes of SAM or BAM, through htslib. It gives htslib no
/// header, which that would hold in memory, so the references may number millions.
class SamEncoder final : public ResultEncoder<Alignment> {
 public:
  /// `read_group` is the ID for each line's RG tag, or empty.
  SamEncoder(SamFormat format, const SamHeader& header, std::string read_group,
             RecordFinder& records);
  ~SamEncoder() override;

  void append(const Alignment& alignment, std::string& bytes) override;
  void seal(std::string& bytes) override;

 private:
  struct Buffers;

  void build(const Alignment& alignment);
  void pack_tags(const Alignment& alignment);
  void move_long_cigar_to_tag(std::uint64_t read_length);
  void append_text(const Alignment& alignment, std::string& bytes);
  void append_binary(const Alignment& alignment, std::string& bytes) const;

  SamFormat format_;
  const SamHeader& header_;
  std::string read_group_;
  RecordFinder& records_;
  std::unique_ptr<Buffers> buffers_;
};

}  // namespace exsa
