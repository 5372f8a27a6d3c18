#pragma once

#include <cstdint>
#include <optional>
#include <string>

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
  void write_fasta(const Occurrence& occurrence);
  void write_place(const Occurrence& occurrence);
  void write_sequence();

  IndexReader& reader_;
  OccurrenceLayout layout_;
  Output& output_;
  Occurrence first_;  ///< Of the latest match, which it spells.
  std::optional<std::uint64_t> named_record_;
  std::string names_;  ///< The columns that name that record.
};

}  // namespace exsa
