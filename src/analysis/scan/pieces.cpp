#include "analysis/scan/pieces.h"

#include "util/tasks.h"

namespace exsa {

std::uint64_t piece_ranks(const StoredIndex& index, const Workspace& workspace) {
  const std::uint64_t balanced = index.shape().suffix_count / workspace.threads() / 16;
  return workspace.buffer_bytes(std::clamp(balanced, 256 * kKiB, 4 * kMiB));
}

unsigned threads_within(const Workspace& workspace, std::uint64_t memory, std::uint64_t bytes) {
  return static_cast<unsigned>(
      std::clamp<std::uint64_t>(memory / (bytes + RankReader::kMemory), 1, workspace.threads()));
}

void scan_pieces(const StoredIndex& index, Workspace& workspace, const Sharing& sharing,
                 const std::function<void(RankReader&, const NextPiece&)>& worker) {
  const Span ranks = sharing.ranks;
  const std::uint64_t step = piece_ranks(index, workspace);
  run_tasks(sharing.threads, divide_up(ranks.size(), step), [&](TaskQueue& tasks) {
    RankReader reader(index, workspace.memory());
    worker(reader, [&]() -> std::optional<Span> {
      while (const auto task = tasks.next()) {
        // A task owns what starts in its step. One that lies inside a cluster owns nothing, and
        // looks no further than its own end to learn so.
        const Rank from = ranks.begin + *task * step;
        const Rank to = std::min(from + step, ranks.end);
        const Rank begin = *task == 0 ? from : reader.next_cut({from, to}, sharing.depth);
        if (begin < to) return Span{begin, reader.next_cut({to, ranks.end}, sharing.depth)};
      }
      return std::nullopt;
    });
  });
}

}  // namespace exsa
