#pragma once

#include <cstdint>

#include "construct/pair_file.h"
#include "construct/progress.h"
#include "index/stored_index.h"

namespace exsa {

/// How far the LCP array is final.
struct LcpProgress {
  Rank ranks = 0;
  std::uint64_t large_bytes = 0;
};

/// Completes the LCP array from `done` on, until about `most_lookups` values are filled in, and
/// makes that part durable. Bytes from `key_letters` up are taken as unknown, so repeating a part
/// that a kill interrupted does no harm.
///
/// I/O:    One read of the suffix array, two reads and a write of the LCP bytes, and 14 bytes
///         written and read for each unknown value.
/// Memory: All that the budget has left.
LcpProgress fill_tied_lcp(const StoredIndex& draft, unsigned key_letters,
                          const PairFile& match_ends, LcpProgress done, std::uint64_t most_lookups,
                          Workspace& workspace, const Progress& progress);

/// The least budget in which `fill_tied_lcp` can serve a text. It grows as the square root.
std::uint64_t least_lcp_memory(std::uint64_t text_length);

}  // namespace exsa
