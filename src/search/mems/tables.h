#pragma once

#include <filesystem>

#include "exsa/mems.h"
#include "formats/output.h"
#include "index/stored_index.h"
#include "io/input_options.h"

namespace exsa {

enum class MemFormat { paf, mummer };

/// A file of reads or chromosomes, in any form that QueryReader takes.
struct QueryFile {
  std::filesystem::path path;
  InputOptions options;
};

// docs/mems.md describes both tables.

void write_mems(const StoredIndex& index, const QueryFile& queries, const MemOptions& options,
                MemFormat format, Workspace& workspace, Output& output);

void write_matching_statistics(const StoredIndex& index, const QueryFile& queries,
                               bool forward_only, Workspace& workspace, Output& output);

}  // namespace exsa
