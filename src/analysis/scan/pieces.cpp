#include "analysis/scan/pieces.h"

#include "util/tasks.h"

namespace exsa {

std::uint64_t piece_ranks(const StoredIndex& index, const Workspace& workspace) {
  constexpr std::uint64_t kPiecesPerThread = 16;  // To even out the threads' work.
  const std::uint64_t balanced =
      index.shape().suffix_count / workspace.threads() / kPiecesPerThread;
  return workspace.buffer_bytes(std::clamp(balanced, 256 * kKiB, 4 * kMiB));
}

void scan_pieces(const StoredIndex& index, Workspace& workspace, const Sharing& sharing,
                 const Progress& progress, const ScanWorker& worker) {
  const Span ranks = sharing.ranks;
  const std::uint64_t step = piece_ranks(index, workspace);
  SharedProgress shared(progress, ranks.size());
  run_tasks(sharing.threads, divide_up(ranks.size(), step), [&](TaskQueue& tasks) {
    RankReader reader(index, workspace.memory());
    worker(reader, [&]() -> std::optional<Span> {
      while (const auto task = tasks.next()) {
        // Each task is `step` ranks, with both ends moved right to the next boundary between
        // clusters. A task that lies wholly inside one cluster is thus empty.
        const Rank from = ranks.begin + *task * step;
        const Rank to = std::min(from + step, ranks.end);
        const Rank begin = *task == 0 ? from : reader.next_cut({from, to}, sharing.depth);
        if (begin == to) continue;
        const Span piece{begin, reader.next_cut({to, ranks.end}, sharing.depth)};
        reader.follow(piece, shared.task(piece.size()));
        return piece;
      }
      return std::nullopt;
    });
  });
  progress(1);
}

}  // namespace exsa
