#pragma once

#include <filesystem>

#include "exsa/search.h"
#include "extmem/memory/workspace.h"

namespace exsa {

/// The public call, in a workspace that the caller has made.
void write_occurrences(const Index& index, const PatternInput& patterns, const FindOptions& options,
                       OccurrenceFormat format, const std::filesystem::path& output,
                       Workspace& workspace);

}  // namespace exsa
