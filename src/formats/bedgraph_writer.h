#pragma once

#include <cstdint>
#include <optional>
#include <string>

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
  const std::string& name_of(std::uint64_t record);

  IndexReader& reader_;
  Output& output_;
  std::optional<std::uint64_t> named_record_;
  std::string name_;
};

}  // namespace exsa
