#pragma once

#include <cstddef>
#include <functional>

#include "search/batches/read_batch.h"
#include "search/reads/read_input.h"

namespace exsa {

/// Checks and visits the read, or each mate of the pair, with this number in `input.in_memory`.
/// Throws UsageError for one that a file could not hold either.
void visit_read_in_memory(const ReadInput& input, std::size_t number,
                          const std::function<void(const QueryView&)>& visit);

}  // namespace exsa
