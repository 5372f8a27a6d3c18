#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "io/table/table_reader.h"

namespace exsa {

/// A row of BED: 0-based and half-open. The name lasts until the next row is read.
struct BedRow {
  std::string_view name;  ///< Of the record.
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  bool reverse = false;
};

/// Reads BED, also as it is typed or saved by a spreadsheet. Only the first three columns and the
/// strand count. An empty file has no rows, as when a search has found nothing. Throws InputError.
class BedReader {
 public:
  /// `has_record` is asked only about names that start like a comment, such as "#12#chr".
  BedReader(const std::filesystem::path& path, InputOptions options,
            TableFormat::CellTest has_record);

  std::optional<BedRow> next();
  /// For refusals and warnings about the latest row.
  TableReader& table() { return table_; }

 private:
  TableReader table_;
};

}  // namespace exsa
