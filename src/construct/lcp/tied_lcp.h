#pragma once

#include <cstdint>

#include "construct/lcp/pair_file.h"

#include "index/stored_index.h"

namespace exsa {

/// How far the LCP array is final.
struct LcpProgress {
  std::uint64_t ranks = 0;
  std::uint64_t large_bytes = 0;
};

/// Completes the LCP array and the branches for about `most_ranks` more ranks. Bytes from
/// `key_letters` up are taken as unknown, so repeating a part that a kill cut does no harm.
///
/// I/O:    One read of the suffix array, two reads and a write of the LCP bytes, and 14 bytes
///         written and read for each unknown value. Each thread also loads all of `match_ends`.
/// Memory: All that the budget has left.
LcpProgress fill_tied_lcp(const StoredIndex& draft, unsigned key_letters,
                          const PairFile& match_ends, LcpProgress done, std::uint64_t most_ranks,
                          Workspace& workspace, const Progress& progress);

/// The least budget in which `fill_tied_lcp` can serve a text. It grows as the square root.
std::uint64_t least_lcp_memory(std::uint64_t text_length);

}  // namespace exsa
