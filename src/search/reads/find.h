#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "exsa/search.h"
#include "extmem/workspace.h"
#include "formats/output.h"
#include "index/stored_index.h"

namespace exsa {

struct FindRequest {
  std::span<const std::string> patterns;  ///< Each is named by itself.
  std::filesystem::path file;             ///< If this is set, the patterns come from there.
  FindOptions options;
  bool count_only = false;
  std::function<void(const std::string&)> warn;
};

/// Writes BED6, or each pattern's name and count.
void write_occurrences(const StoredIndex& index, const FindRequest& request, Workspace& workspace,
                       Output& output);

}  // namespace exsa
