#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/build.h"
#include "extmem/memory/workspace.h"

// A build holds the path and the name of each input file from start to end.

namespace exsa {

/// What a build holds for one file. A longer text, such as a whole line of a list, never gives
/// less.
std::uint64_t input_file_bytes(std::string_view path, std::string_view name = {});

/// The most that all files may take, so that the build has room to work.
std::uint64_t most_input_bytes(Workspace& workspace);

/// The cause and the remedy, for `count` files that take `bytes`, which is too much.
std::string describe_too_many_inputs(std::uint64_t count, std::uint64_t bytes);

/// Throws UsageError, with a memory limit that works, if the files take too much.
MemoryLease lease_for_inputs(const std::vector<GenomeFile>& files, Workspace& workspace);

}  // namespace exsa
