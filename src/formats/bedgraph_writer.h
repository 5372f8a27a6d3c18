#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "exsa/mappability.h"
#include "exsa/reader.h"
#include "formats/output.h"

namespace exsa {

/// Writes runs as the rows of a bedGraph.
class BedGraphWriter {
 public:
  BedGraphWriter(IndexReader& reader, Output& output) : reader_(reader), output_(output) {}

  void write_value(const TrackRun& run);
  /// Writes 1 over the value, to six digits.
  void write_reciprocal(const TrackRun& run);

 private:
  /// Puts the first three columns in `row_`, and returns where the value goes.
  char* start_row(const TrackRun& run);
  void end_row(char* end);

  IndexReader& reader_;
  Output& output_;
  std::optional<std::uint64_t> named_record_;
  std::size_t name_bytes_ = 0;
  std::string row_;        ///< That record's name, and room for the other columns.
  std::uint64_t end_ = 0;  ///< Of the latest run.
  std::string_view end_digits_;
};

}  // namespace exsa
