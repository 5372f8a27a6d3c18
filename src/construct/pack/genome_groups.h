#pragma once

#include <memory>
#include <string_view>

#include "construct/pack/draft_writer.h"
#include "exsa/build.h"
#include "extmem/memory/workspace.h"
#include "util/progress.h"

namespace exsa {

/// The record's name up to the last `delimiter`, or nothing if it has none.
std::string_view genome_in_name(std::string_view record_name, char delimiter);

/// The genome that the record's name tells, if the options ask for that, or else `otherwise`.
std::string_view genome_of_record(std::string_view record_name, std::string_view otherwise,
                                  const BuildOptions& options);

/// An index keeps each genome in one piece, but a file may hold one chromosome of every genome.
/// If sources of the draft share a name, this replaces `writer` by one that has them as one source.
/// Genomes come in the order of their first records, and their records in the order of the input.
///
/// I/O:    Two sorts of the sources; if any share a name, a copy of the text, read out of order.
/// Memory: The rest of the budget.
void gather_genomes(std::unique_ptr<DraftWriter>& writer, Workspace& workspace,
                    const Progress& progress);

}  // namespace exsa
