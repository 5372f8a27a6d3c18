#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "index/stored_index.h"

namespace exsa {

/// Sets aside what the caller's IndexReader can come to hold, if it is asked about no more than
/// `most_records` records or genomes. See exsa/reader.h.
MemoryLease room_for_reader(const StoredIndex& index, Workspace& workspace,
                            std::uint64_t most_records = kAllOnes);
/// For results that name only these genomes, or any if there are none.
MemoryLease room_for_genome_names(const StoredIndex& index, Workspace& workspace,
                                  const std::vector<std::string>& genomes);

}  // namespace exsa
