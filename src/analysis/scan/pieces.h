#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "analysis/scan/rank_reader.h"
#include "extmem/memory/plan.h"

namespace exsa {

/// How a pass over the ranks is shared among threads.
struct Sharing {
  Span ranks;
  std::uint64_t depth;  ///< No cluster at this depth is cut in two.
  unsigned threads;
};

/// Gives a thread its next piece of the ranks, in ascending order.
using NextPiece = std::function<std::optional<Span>()>;
using ScanWorker = std::function<void(RankReader&, const NextPiece&)>;

/// Calls `worker` once on each thread. The pieces that all of them draw tile the ranks.
/// Each reader follows its current piece, for `progress`.
void scan_pieces(const StoredIndex& index, Workspace& workspace, const Sharing& sharing,
                 const Progress& progress, const ScanWorker& worker);

/// The size of a piece, unless a cluster makes it longer.
std::uint64_t piece_ranks(const StoredIndex& index, const Workspace& workspace);

/// What each thread of a scan needs, beside the buffers of its worker.
inline constexpr MemoryNeed kRankReaderNeed = thread_need("a reader of ranks", RankReader::kMemory);

inline Span all_ranks(const StoredIndex& index) { return {0, index.shape().suffix_count}; }

}  // namespace exsa
