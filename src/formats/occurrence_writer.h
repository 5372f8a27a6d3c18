#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "exsa/reader.h"
#include "exsa/repeats.h"
#include "formats/output.h"

namespace exsa {

enum class MatchTableFormat { tsv, bed, fasta };

struct OccurrenceLayout {
  MatchTableFormat format = MatchTableFormat::tsv;
  bool sequence = false;  ///< Adds the string as a last column.
};

/// Writes the results of `common` and `repeats`, starting with the header if the format has one.
class OccurrenceWriter {
 public:
  OccurrenceWriter(IndexReader& reader, const OccurrenceLayout& layout, Output& output);

  void write(const Occurrence& occurrence);

 private:
  struct RecordNames {
    std::optional<std::uint64_t> record;
    std::string columns;
  };

  const std::string& names_of(const Occurrence& occurrence);
  void write_fasta(const Occurrence& occurrence);
  void write_place(const Occurrence& occurrence);
  void write_sequence();

  IndexReader& reader_;
  OccurrenceLayout layout_;
  Output& output_;
  Occurrence first_;  ///< Of the latest match, which it spells.
  /// A match's rows go through all genomes, so names come again and again. They are kept by their
  /// records' numbers, modulo the size.
  std::vector<RecordNames> names_;
  RecordNames long_names_;  ///< The latest that were too long for that.
};

}  // namespace exsa
