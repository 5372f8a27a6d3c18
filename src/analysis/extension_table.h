#pragma once

#include <filesystem>
#include <string_view>

#include "formats/output.h"
#include "index/stored_index.h"
#include "io/input_options.h"

namespace exsa {

/// Writes the length of the common prefix of the suffixes at two places, each written as
/// RECORD:POSITION with a 0-based position. Throws UsageError for a bad place.
void write_extension(const StoredIndex& index, std::string_view first, std::string_view second,
                     Workspace& workspace, Output& output);

/// The same for each line of two places, in batches that fill the budget. Throws InputError.
void write_extensions(const StoredIndex& index, const std::filesystem::path& path,
                      InputOptions options, Workspace& workspace, Output& output);

}  // namespace exsa
