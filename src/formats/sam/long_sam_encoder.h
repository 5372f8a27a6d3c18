#pragma once

#include <string>

#include "formats/alignments/path_text.h"
#include "formats/sam/sam_header.h"
#include "search/reads/result_sink.h"

namespace exsa {

struct LongSamStyle {
  PathStyle path;
  bool clips_softly = false;  ///< Otherwise only the primary line has all bases.
};

/// Writes a line of SAM or BAM in pieces, as it may exceed memory. SamEncoder goes through htslib,
/// which holds a line whole.
class LongSamEncoder final : public ResultEncoder<LongAlignment> {
 public:
  /// `read_group` is the ID for each line's RG tag, or empty.
  LongSamEncoder(SamFormat format, const SamHeader& header, std::string read_group,
                 LongSamStyle style, RecordFinder& records);

  /// Throws InputError for a line that is too long for BAM.
  void append(const LongAlignment& alignment, std::string& bytes) override;
  void seal(std::string& bytes) override;

 private:
  Span kept_bases(const LongAlignment& alignment) const;
  template <class Visitor>
  void for_each_step(const LongAlignment& alignment, Visitor&& visit) const;
  std::string last_tags(const LongAlignment& alignment) const;
  void append_text(const LongAlignment& alignment, std::string& bytes);
  void append_binary(const LongAlignment& alignment, std::string& bytes) const;

  SamFormat format_;
  const SamHeader& header_;
  std::string read_group_;
  LongSamStyle style_;
  RecordFinder& records_;
};

}  // namespace exsa
