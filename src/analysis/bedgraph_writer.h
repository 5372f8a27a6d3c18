#pragma once

#include <string>

#include "analysis/mappability.h"
#include "formats/output.h"

namespace exsa {

/// Writes runs, which must ascend, as the rows of a bedGraph.
class BedGraphWriter {
 public:
  BedGraphWriter(const StoredIndex& index, MemoryBudget& budget, Output& output)
      : catalog_(index, budget), output_(output) {}

  void write_value(const TrackRun& run);
  /// Writes 1 over the value, to six digits.
  void write_reciprocal(const TrackRun& run);

 private:
  void write_place(Span positions);

  Catalog catalog_;
  Output& output_;
  Span record_;
  std::string record_name_;
};

}  // namespace exsa
