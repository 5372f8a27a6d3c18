#pragma once

#include <cstddef>

#include "search/batches/read_batch.h"
#include "search/reads/read_input.h"

namespace exsa {

/// Checks and adds the read or pair with this number in `input.in_memory`. Throws UsageError for
/// one that a file could not hold either.
void add_read_in_memory(const ReadInput& input, std::size_t number, ReadBatch& batch);

}  // namespace exsa
