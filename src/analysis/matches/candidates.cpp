#include "analysis/matches/candidates.h"

#include <atomic>

#include "analysis/matches/cluster_sieve.h"
#include "analysis/scan/pieces.h"

namespace exsa {
namespace {

/// Each batch reads the whole text, which more threads would not win back.
constexpr unsigned kMostBatches = 8;

}  // namespace

Candidates::Candidates(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                       std::uint64_t queue_memory, std::uint64_t text_memory)
    : filter_(filter),
      clusters_(workspace, {index.shape().position_bits(), index.shape().position_bits()}),
      letters_(index, workspace, queue_memory, text_memory) {}

void Candidates::add(RankReader& reader, Span cluster) {
  clusters_.push(cluster);
  for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
    if (const Position position = reader.position(rank); filter_.keeps(position)) {
      letters_.ask(position);
    }
  }
}

std::vector<std::unique_ptr<Candidates>> Candidates::gather(const StoredIndex& index,
                                                            Workspace& workspace,
                                                            const MatchFilter& filter,
                                                            std::uint64_t depth) {
  const std::uint64_t memory = workspace.memory().available();
  const std::uint64_t thread_bytes =
      WordSpool::kMemory + ClusterSieve::memory_for(index.shape(), filter);
  const unsigned threads =
      std::min(kMostBatches, threads_within(workspace, memory / 4 * 3, thread_bytes));
  const std::uint64_t text_memory = std::max(memory / 8 * 5, workspace.threads() * kMiB);
  std::vector<std::unique_ptr<Candidates>> batches(threads);
  for (auto& batch : batches) {
    batch =
        std::make_unique<Candidates>(index, workspace, filter, memory / 8 / threads, text_memory);
  }

  std::atomic<std::size_t> started = 0;
  scan_pieces(index, workspace, {.ranks = all_ranks(index), .depth = depth, .threads = threads},
              [&](RankReader& reader, const NextPiece& next_piece) {
                Candidates& batch = *batches[started++];
                ClusterSieve sieve(index.shape(), workspace.memory(), filter);
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, depth, filter.least_suffixes(),
                                          [&](Span cluster) {
                                            if (sieve.passes(reader, cluster)) {
                                              batch.add(reader, cluster);
                                            }
                                          });
                }
              });

  std::erase_if(batches, [](const auto& batch) { return batch->clusters_.size() == 0; });
  for (const auto& batch : batches) batch->clusters_.finish();
  for (const auto& batch : batches) batch->letters_.answer();
  return batches;
}

}  // namespace exsa
