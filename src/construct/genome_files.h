#pragma once

#include <string>
#include <vector>

#include "exsa/build.h"
#include "extmem/workspace.h"

namespace exsa {

/// Gives each genome without a name that of its file, with as many parent directories as it takes
/// to tell it from the others. Refuses a file or a name that is given twice.
std::vector<GenomeFile> name_genomes(std::vector<GenomeFile> genomes);

/// False if one is a pipe, which cannot be read twice.
bool are_regular_files(const std::vector<GenomeFile>& files);

/// A digest of the options that shape an index, and of the names and content of regular files.
/// Times of change play no part, as copying alters them and some tools restore them.
std::string fingerprint(const BuildOptions& options, const std::vector<GenomeFile>& files,
                        Workspace& workspace);

}  // namespace exsa
