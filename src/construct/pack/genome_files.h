#pragma once

#include <vector>

#include "exsa/build.h"

namespace exsa {

/// Gives each genome without a name that of its file, with as many parent directories as it takes
/// to tell it from the others. Refuses a file or a name that is given twice.
std::vector<GenomeFile> name_genomes(std::vector<GenomeFile> genomes);

}  // namespace exsa
