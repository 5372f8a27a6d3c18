#pragma once

#include <filesystem>

#include "construct/lcp/pair_file.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// The bytes of each number in a file of match ends.
unsigned match_end_bytes(const IndexShape& shape);

/// Compares the text at each pair of neighbours that ArrayWriter listed, and appends the first
/// position and the end of its match to `match_ends`. Irreducible values add up to O(n log n)
/// letters (Kärkkäinen, Manzini and Puglisi, "Permuted longest-common-prefix array").
///
/// If the build writes branches, the letter at the end follows in its low bits.
///
/// The directory `arrays` holds the arrays from `first_rank` on. The neighbour of that rank itself
/// lies in another shard, so it is left for when the shards are joined.
///
/// I/O:    A sort of 16 bytes for each pair. Then, for each window of the text that fits in memory,
///         at most one sweep over the rest of the text.
/// Memory: All that the budget has left.
void compare_neighbours(const StoredIndex& draft, const std::filesystem::path& arrays,
                        Rank first_rank, const PairFile& neighbours, PairFile& match_ends,
                        Workspace& workspace, const Progress& progress);

}  // namespace exsa
