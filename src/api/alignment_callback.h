#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "exsa/reads.h"
#include "search/reads/long_alignment.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Hands alignments to a library's caller. Threads pack them as plain bytes, which wait for their
/// turn as any output does.
class AlignmentCallback final : public ResultSink<Alignment> {
 public:
  explicit AlignmentCallback(const AlignmentVisitor& visit) : visit_(visit) {}

  std::unique_ptr<ResultEncoder<Alignment>> make_encoder(RecordFinder& records) const override;
  static std::unique_ptr<ResultEncoder<LongAlignment>> make_long_encoder();
  void write(std::string_view bytes) override;

 private:
  const AlignmentVisitor& visit_;
  std::uint64_t reads_ = 0;
};

}  // namespace exsa
