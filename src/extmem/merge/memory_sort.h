#pragma once

#include <cstdint>
#include <span>

#include "util/bits.h"

namespace exsa {

/// Sorts integers of `words` words each (1 to 4, low word first) in place. Up to two words go
/// through vqsort, which picks its vector code at run time, and wider ones through ips4o,
/// as do all on a processor without vector code.
/// `integers` must be aligned to 16 bytes.
void sort_in_memory(std::span<std::uint64_t> integers, unsigned words = 1, unsigned threads = 1);

void sort_in_memory(std::span<Uint128> integers, unsigned threads = 1);

}  // namespace exsa
