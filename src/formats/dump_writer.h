#pragma once

#include <cstdint>

#include "exsa/arrays.h"
#include "formats/output.h"

namespace exsa {

enum class DumpFormat { lines, u32, u40, u64 };

/// Writes the entries of an array, one a line or as little-endian integers. In lines, a separator
/// is `$` and kNoRank is -1; in binary they are zero and all ones.
class DumpWriter {
 public:
  DumpWriter(IndexArray array, DumpFormat format, Output& output);

  /// Throws UsageError if the format is too narrow for a value.
  void write(const ArrayBlock& block);

 private:
  void write_character(std::uint64_t value);
  void write_decimal(std::uint64_t value);
  void write_binary(std::uint64_t value);

  bool holds_characters_;
  unsigned width_;  ///< In bytes, or zero for lines.
  Output& output_;
};

}  // namespace exsa
