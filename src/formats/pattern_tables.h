#pragma once

#include "formats/output.h"
#include "search/patterns/find.h"

namespace exsa {

/// BED6: record, start, end, the pattern's name, 0 and strand.
class OccurrenceBed final : public ResultSink<PatternOccurrence> {
 public:
  explicit OccurrenceBed(Output& output) : output_(output) {}

  std::unique_ptr<ResultEncoder<PatternOccurrence>> make_encoder(
      RecordFinder& records) const override;
  void write(std::string_view bytes) override { output_.write(bytes); }

 private:
  Output& output_;
};

/// Each pattern's name and count.
class PatternCountTable final : public ResultSink<PatternTally> {
 public:
  explicit PatternCountTable(Output& output) : output_(output) {}

  std::unique_ptr<ResultEncoder<PatternTally>> make_encoder(RecordFinder& records) const override;
  void write(std::string_view bytes) override { output_.write(bytes); }

 private:
  Output& output_;
};

}  // namespace exsa
