#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "search/mems/matching.h"

namespace exsa {

/// Queries without names. The source throws UsageError for a character foreign to the alphabet.
QuerySource queries_in_memory(std::span<const std::string_view> queries, Alphabet alphabet);

/// Reads or chromosomes in any form that QueryReader takes, streamed in pieces.
QuerySource queries_in_file(const std::filesystem::path& path, Alphabet alphabet,
                            Workspace& workspace);

}  // namespace exsa
