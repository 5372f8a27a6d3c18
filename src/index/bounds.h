#pragma once

#include <cstdint>

#include "index/catalog.h"

// Checks of the numbers that callers of the library give. Each throws UsageError.

namespace exsa {

std::uint64_t checked_record(const IndexShape& shape, std::uint64_t record);
std::uint64_t checked_genome(const IndexShape& shape, std::uint64_t genome);

/// The positions in the text of the part from `start` up to `end` of a record that exists.
Span checked_part(Catalog& catalog, std::uint64_t record, std::uint64_t start, std::uint64_t end);

}  // namespace exsa
