#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "exsa/build.h"
#include "extmem/workspace.h"
#include "index/manifest.h"
#include "util/progress.h"

namespace exsa {

/// A guess from the sizes of the files. A pipe counts as a bacterium.
std::uint64_t expected_letters(const std::vector<GenomeFile>& genomes);

/// Reads the genomes, which must have their names, and writes the text and the tables of records
/// into `directory`, durably.
///
/// I/O:    One read of the input, and 32 bytes of scratch for each record, to check the names.
/// Memory: The whole budget, first for a decompressor and then to sort the names.
IndexShape pack_genomes(const BuildOptions& options, const std::filesystem::path& directory,
                        Workspace& workspace, const std::function<void(const std::string&)>& warn,
                        const Progress& progress);

}  // namespace exsa
