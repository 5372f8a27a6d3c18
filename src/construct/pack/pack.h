#pragma once

#include <filesystem>

#include "exsa/build.h"
#include "extmem/memory/workspace.h"
#include "index/manifest.h"
#include "util/progress.h"

namespace exsa {

/// Reads the genomes, which must have their names, and writes the text and the tables of records
/// into `directory`, durably.
///
/// I/O:    One read of the input, and 32 bytes of scratch for each record, to check the names.
/// Memory: The whole budget, first for reading and then to sort the names.
IndexShape pack_genomes(const BuildOptions& options, const std::filesystem::path& directory,
                        Workspace& workspace, const Progress& progress);

}  // namespace exsa
