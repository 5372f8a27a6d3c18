#pragma once

#include "exsa/reader.h"
#include "formats/output.h"
#include "search/patterns/find.h"

namespace exsa {

/// BED6: record, start, end, the pattern's name, mismatches and strand.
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

/// A header with the genomes' names, and then each pattern's name and its count in each genome.
class PatternGenomeTable final : public ResultSink<PatternInGenome> {
 public:
  /// The reader serves for the header, and its memory is free again before the search.
  PatternGenomeTable(IndexReader reader, Output& output);

  std::unique_ptr<ResultEncoder<PatternInGenome>> make_encoder(
      RecordFinder& records) const override;
  void write(std::string_view bytes) override { output_.write(bytes); }

 private:
  std::uint64_t genome_count_;
  Output& output_;
};

}  // namespace exsa
