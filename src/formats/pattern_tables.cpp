#include "formats/pattern_tables.h"

#include <fmt/format.h>

#include <array>

#include "formats/bed_names.h"
#include "formats/genome_columns.h"
#include "util/table_names.h"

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
    const auto& [pattern, locus, mismatches] = occurrence;
    bytes.append(records_.name(locus.record)) += '\t';
    append_column(bytes, locus.start, '\t');
    append_column(bytes, locus.start + pattern.sequence.size(), '\t');
    const std::array end{'\t', static_cast<char>('0' + mismatches), '\t', locus.reverse ? '-' : '+',
                         '\n'};
    append_bed_name(pattern.name, bytes);
    bytes.append(end.data(), end.size());
  }

 private:
  RecordFinder& records_;
};

class TallyEncoder final : public ResultEncoder<PatternTally> {
 public:
  void append(const PatternTally& tally, std::string& bytes) override {
    bytes.append(as_table_cell(tally.pattern.name)) += '\t';
    append_column(bytes, tally.count, '\n');
  }
};

class GenomeRowEncoder final : public ResultEncoder<PatternInGenome> {
 public:
  explicit GenomeRowEncoder(std::uint64_t genome_count) : genome_count_(genome_count) {}

  void append(const PatternInGenome& tally, std::string& bytes) override {
    static constexpr std::array<std::uint64_t, PatternInGenome::kMostSkipped> kZeros{};
    if (next_genome_ == 0) bytes += as_table_cell(tally.pattern.name);
    append_genome_counts(std::span(kZeros).first(tally.genome - next_genome_), bytes);
    append_genome_counts({&tally.count, 1}, bytes);
    next_genome_ = (tally.genome + 1) % genome_count_;
    if (next_genome_ == 0) bytes += '\n';
  }

 private:
  std::uint64_t genome_count_;
  std::uint64_t next_genome_ = 0;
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

PatternGenomeTable::PatternGenomeTable(IndexReader reader, Output& output)
    : genome_count_(reader.index().genome_count()), output_(output) {
  write_genome_header("name", reader, output);
}

std::unique_ptr<ResultEncoder<PatternInGenome>> PatternGenomeTable::make_encoder(
    RecordFinder& /*records*/) const {
  return std::make_unique<GenomeRowEncoder>(genome_count_);
}

}  // namespace exsa
