#pragma once

#include "construct/lcp/pair_file.h"
#include "construct/lcp_packing.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// The bytes of each number in a file of match ends.
inline unsigned match_end_bytes(const IndexShape& shape) {
  return bytes_for(LcpPacking(shape).make(shape.text_length, 0));
}

/// Compares the text at each pair of positions in `neighbours`. It appends the first to
/// `match_ends`, with the end of its match and the letter there, coded as a packed LCP. Irreducible
/// values add up to O(n log n) letters (Kärkkäinen, Manzini and Puglisi, "Permuted
/// longest-common-prefix array"). Returns the longest match.
///
/// I/O:    For each window of the text that fits in memory, a read of the pairs, a sort of those
///         that begin in it, and at most one sweep over the rest of the text.
/// Memory: All that the budget has left.
std::uint64_t compare_neighbours(const StoredIndex& draft, const PairFile& neighbours,
                                 std::uint64_t pass_items, PairFile& match_ends,
                                 Workspace& workspace, const Progress& progress);

}  // namespace exsa
