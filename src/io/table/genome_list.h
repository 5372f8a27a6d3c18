#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/input_options.h"

namespace exsa {

struct GenomeListEntry {
  std::string name;  ///< Empty if the line gives only a path.
  std::filesystem::path path;
};

/// Reads a table of paths, with or without names (docs/input.md). A relative path is sought in the
/// working directory, and then beside the list. Refuses a line whose file does not exist.
std::vector<GenomeListEntry> read_genome_list(const std::filesystem::path& path,
                                              InputOptions options);

}  // namespace exsa
