#pragma once

#include <filesystem>
#include <optional>

#include "exsa/build.h"
#include "io/input_options.h"
#include "io/table/table_reader.h"

namespace exsa {

/// Reads a table of paths, with or without names (docs/input.md). A relative path is sought in the
/// working directory, and then beside the list.
class GenomeListReader {
 public:
  GenomeListReader(const std::filesystem::path& path, InputOptions options);

  /// Refuses a line whose file does not exist, and a list without files.
  std::optional<GenomeFile> next();
  TableReader& table() { return table_; }

 private:
  std::filesystem::path path_;
  TableReader table_;
  bool has_given_any_ = false;
};

}  // namespace exsa
