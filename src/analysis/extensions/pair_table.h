#pragma once

#include <filesystem>
#include <optional>

#include "analysis/extensions/common_extension.h"
#include "analysis/extensions/place_finder.h"
#include "io/table/table_reader.h"

namespace exsa {

/// Reads a table with two places in each row. A bad row is an InputError.
class PairTable {
 public:
  PairTable(const std::filesystem::path& path, InputOptions options, PlaceFinder& places);

  /// Empty at the end of the table.
  std::optional<ExtensionQuestion> next();

 private:
  PlaceFinder& places_;
  TableReader table_;
};

}  // namespace exsa
