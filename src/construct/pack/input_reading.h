#pragma once

#include "construct/pack/packed_queue.h"
#include "exsa/build.h"
#include "extmem/memory/workspace.h"

namespace exsa {

/// A guess from the sizes of the files. A pipe counts as a bacterium.
std::uint64_t expected_letters(std::span<const GenomeFile> genomes);

/// Reads the genomes, which must have their names, into `sink`. Each record ends in a separator.
/// Plain and gzip files are read several at once. Other formats may need most of the memory for
/// one decoder, and a pipe cannot be left waiting, so with those one file is read at a time.
///
/// Memory: Most of what the budget has left.
void read_genomes(const BuildOptions& options, InputSink& sink, Workspace& workspace);

}  // namespace exsa
