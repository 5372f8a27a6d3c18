#pragma once

#include <cstdint>
#include <string>

#include "formats/alignments/path_text.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Writes a line of PAF for each alignment, and none for an unmapped query.
class PafEncoder final : public ResultEncoder<LongAlignment>, public ResultEncoder<Alignment> {
 public:
  PafEncoder(PathStyle style, bool writes_carried_tags, RecordFinder& records)
      : style_(style), writes_carried_tags_(writes_carried_tags), records_(records) {}

  void append(const LongAlignment& alignment, std::string& bytes) override;
  /// It must have a CIGAR of = and X, and the tags MD and AS.
  void append(const Alignment& alignment, std::string& bytes) override;

 private:
  PathStyle style_;
  bool writes_carried_tags_;
  RecordFinder& records_;
};

}  // namespace exsa
