#include "analysis/matches/candidates.h"

#include <atomic>

#include "analysis/matches/cluster_sieve.h"
#include "analysis/scan/pieces.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// Each batch reads the whole text, which more threads would not win back.
constexpr unsigned kMostBatches = 8;

/// A segment of the text is read at random, which is quick only while it stays in the processor's
/// caches. So it should be no larger than it takes to give each segment a fair queue.
std::uint64_t useful_segment_bytes(const StoredIndex& index, std::uint64_t queue_memory) {
  constexpr std::uint64_t kCachedBytes = kMiB;
  constexpr std::uint64_t kQueueBytes = 64 * kKiB;  // Smaller writes would waste a disk.
  constexpr std::uint64_t kMostQueues = 1024;
  const std::uint64_t queues =
      std::clamp<std::uint64_t>(queue_memory / kQueueBytes, 1, kMostQueues);
  return kCachedBytes + index.file(Part::text).size() / queues;
}

}  // namespace

Candidates::Candidates(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                       std::uint64_t queue_memory, std::uint64_t text_memory)
    : filter_(filter),
      clusters_(workspace, {index.shape().position_bits(), index.shape().position_bits(),
                            index.shape().position_bits()}),
      letters_(index, workspace, queue_memory, text_memory) {}

void Candidates::add(RankReader& reader, Span cluster) {
  const std::uint64_t size_before = size_;
  for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
    if (const Position position = reader.position(rank); filter_.keeps(position)) {
      letters_.ask_before(position);
      ++size_;
      reader.reach(rank);
    }
  }
  if (size_ > size_before) clusters_.push({cluster.begin, cluster.end, size_ - size_before});
}

std::vector<std::unique_ptr<Candidates>> Candidates::gather(const StoredIndex& index,
                                                            Workspace& workspace,
                                                            const MatchFilter& filter,
                                                            const DiverseClusters& diverse,
                                                            const Progress& progress) {
  constexpr double kScanned = 0.7;
  const unsigned threads =
      MemoryPlan(workspace,
                 {kRankReaderNeed,
                  thread_need("a list of clusters", WordSpool::kMemory),
                  thread_need("a sieve", ClusterSieve::memory_for(index.shape(), filter), 3),
                  {"the queues", 1}},
                 kMostBatches)
          .threads();
  // The queues last until the replay ends, and the windows are loaded once the scan is over.
  constexpr MemoryNeed kQueues{"the queues of the letters", 1};
  constexpr MemoryNeed kWindows{"the windows of the text", 5};
  const MemoryPlan plan(workspace, {kQueues, kWindows, {"the lists of clusters", 2}});
  const std::uint64_t queue_memory = plan[kQueues] / threads;
  const std::uint64_t text_memory =
      std::clamp(plan[kWindows], workspace.threads() * kMiB,
                 workspace.threads() * useful_segment_bytes(index, queue_memory));
  std::vector<std::unique_ptr<Candidates>> batches(threads);
  for (auto& batch : batches) {
    batch = std::make_unique<Candidates>(index, workspace, filter, queue_memory, text_memory);
  }

  std::atomic<std::size_t> started = 0;
  diverse.scan(0, threads, part_of(progress, 0, kScanned),
               [&](RankReader& reader, const NextPiece& next_piece) {
                 Candidates& batch = *batches[started++];
                 ClusterSieve sieve(index.shape(), workspace.memory(), filter);
                 while (const auto piece = next_piece()) {
                   reader.for_each_cluster(*piece, diverse.depth(), filter.least_suffixes(),
                                           [&](Span cluster) {
                                             if (sieve.passes(reader, cluster)) {
                                               batch.add(reader, cluster);
                                             }
                                           });
                 }
               });

  std::erase_if(batches, [](const auto& batch) { return batch->clusters_.size() == 0; });
  for (const auto& batch : batches) batch->clusters_.finish();
  const Progress answering = part_of(progress, kScanned, 1);
  for (std::size_t at = 0; at < batches.size(); ++at) {
    batches[at]->letters_.answer(
        part_of(answering, share(at, batches.size()), share(at + 1, batches.size())));
  }
  return batches;
}

std::uint64_t total_size(const std::vector<std::unique_ptr<Candidates>>& batches) {
  std::uint64_t total = 0;
  for (const auto& batch : batches) total += batch->size();
  return total;
}

}  // namespace exsa
