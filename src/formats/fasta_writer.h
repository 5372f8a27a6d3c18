#pragma once

#include <cstdint>
#include <string_view>

#include "exsa/reader.h"
#include "exsa/records.h"
#include "formats/output.h"
#include "util/span.h"

namespace exsa {

/// Writes parts of an index's records as FASTA, with lines of 60.
class FastaWriter {
 public:
  FastaWriter(IndexReader& reader, Output& output) : reader_(reader), output_(output) {}

  void write(const RecordRegion& region);
  /// The header has the offset.
  void write(const Rotation& rotation);

 private:
  void write_header(std::string_view header);
  void write_forward(Span positions);
  void write_reversed(Span positions);
  void write_lines(std::string_view letters);
  void end_line();

  IndexReader& reader_;
  Output& output_;
  std::size_t column_ = 0;
};

}  // namespace exsa
