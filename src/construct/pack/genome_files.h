#pragma once

#include <vector>

#include "exsa/build.h"

namespace exsa {

/// Gives each file without a name that of its path, with as many parent directories as it takes
/// to tell it from the others. Refuses a file or a name that is given twice. Indexes stay unnamed.
std::vector<GenomeFile> name_genomes(std::vector<GenomeFile> genomes);

/// False for a pipe, which cannot be read twice.
bool is_regular_input(const GenomeFile& genome);
bool are_regular_files(const std::vector<GenomeFile>& genomes);

/// Throws UsageError if the options that say what a genome is are invalid, or in conflict.
void check_genome_options(const BuildOptions& options);

}  // namespace exsa
