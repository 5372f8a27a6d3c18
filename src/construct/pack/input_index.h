#pragma once

#include <set>
#include <string>
#include <vector>

#include "construct/pack/packed_queue.h"
#include "exsa/build.h"
#include "extmem/memory/workspace.h"

// An index among the inputs of a build stands for its genomes, under their names.

namespace exsa {

/// What `copy_index` takes. It is the caller's to charge.
inline constexpr std::uint64_t kInputIndexMemory = 1536 * kKiB;

/// Whether the input is an index, sound or not, rather than a file of sequences.
bool is_index(const GenomeFile& input);

/// The names in `options.drop` that are of files. Throws UsageError if it names no genome or all of
/// them, or if an index has another alphabet, and InputError if two genomes share a name. The files
/// must have their names.
///
/// I/O: A scan and a sort of the genomes' names.
std::set<std::string> review_inputs(const BuildOptions& options, Workspace& workspace);
/// Removes the files that have one of these names.
void remove_inputs(std::vector<GenomeFile>& inputs, const std::set<std::string>& names);

/// Gives the sink the records of input number `file`, but for those of dropped genomes.
void copy_index(const BuildOptions& options, std::size_t file, InputSink& sink);

}  // namespace exsa
