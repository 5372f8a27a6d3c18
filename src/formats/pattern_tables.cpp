#include "formats/pattern_tables.h"

#include <fmt/format.h>

namespace exsa {
namespace {

void append_column(std::string& line, std::uint64_t number, char after) {
  const fmt::format_int digits(number);
  line.append(digits.data(), digits.size()) += after;
}

class OccurrenceEncoder final : public ResultEncoder<PatternOccurrence> {
 public:
  explicit OccurrenceEncoder(RecordFinder& records) : records_(records) {}

  void append(const PatternOccurrence& occurrence, std::string& bytes) override {
    const auto& [pattern, locus] = occurrence;
    bytes.append(records_.name(locus.record)) += '\t';
    append_column(bytes, locus.start, '\t');
    append_column(bytes, locus.start + pattern.sequence.size(), '\t');
    bytes.append(pattern.name).append(locus.reverse ? "\t0\t-\n" : "\t0\t+\n");
  }

 private:
  RecordFinder& records_;
};

class TallyEncoder final : public ResultEncoder<PatternTally> {
 public:
  void append(const PatternTally& tally, std::string& bytes) override {
    bytes.append(tally.pattern.name) += '\t';
    append_column(bytes, tally.count, '\n');
  }
};

}  // namespace

std::unique_ptr<ResultEncoder<PatternOccurrence>> OccurrenceBed::make_encoder(
    RecordFinder& records) const {
  return std::make_unique<OccurrenceEncoder>(records);
}

std::unique_ptr<ResultEncoder<PatternTally>> PatternCountTable::make_encoder(
    RecordFinder& /*records*/) const {
  return std::make_unique<TallyEncoder>();
}

}  // namespace exsa
