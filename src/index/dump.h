#pragma once

#include <cstdint>

#include "formats/output.h"
#include "index/catalog.h"

namespace exsa {

enum class DumpFormat { lines, u32, u40, u64 };

/// Writes the entries of an array, one a line or as little-endian integers.
class ValueWriter {
 public:
  ValueWriter(Output& output, DumpFormat format);

  /// Throws UsageError if the format is too narrow for the value.
  void number(std::uint64_t value);
  /// A separator is `$` in lines, and zero in the binary formats.
  void character(char value);
  /// An entry without a value: -1 in lines, and all ones in the binary formats.
  void none();

 private:
  Output& output_;
  unsigned width_;
};

/// Each of these is one sequential read of the entries in `range`, which must exist.
void dump_sa(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer);
void dump_lcp(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer);
void dump_text(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer);

}  // namespace exsa
