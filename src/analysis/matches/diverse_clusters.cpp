#include "analysis/matches/diverse_clusters.h"

#include <mutex>
#include <vector>

#include "extmem/memory/plan.h"
#include "extmem/merge/shared_sorter.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// Clusters are judged at no more than this depth, at which they hold the copies of one locus. A
/// deeper cluster lies within one of these, and there would be many more to sort.
constexpr std::uint64_t kDeepestJudged = 24;

/// The first suffix of a cluster, or of a part of one. The suffixes of a part share one more
/// letter.
struct FirstSuffix {
  std::uint64_t position;
  std::uint64_t part_size;
  std::uint64_t rank;
  std::uint64_t cluster_size;  ///< Zero unless it is the first of the cluster too.
};

/// Estimates from samples of the LCP array whether finding the left-diverse clusters costs less
/// than it saves. That array cannot show which clusters are preceded by a single letter, but about
/// as many are followed by a single letter, which it does show.
bool dropping_pays(const StoredIndex& index, MemoryBudget& budget, std::uint64_t depth,
                   std::uint64_t least_size) {
  constexpr std::uint64_t kSamples = 32;  // Evenly spread over the ranks.
  // Costs are counted in suffixes that need not be looked at: sorting the first suffixes of a
  // cluster costs as much as 3 of them, and scanning 16 ranks as much as one.
  constexpr std::uint64_t kSuffixesPerCluster = 3;
  constexpr std::uint64_t kRanksPerSuffix = 16;
  const std::uint64_t end = index.shape().suffix_count;
  const std::uint64_t length = std::max(16 * kKiB, 4 * std::min(least_size, end));
  const std::uint64_t judged_depth = std::min(depth, kDeepestJudged);

  RankReader reader(index, budget);
  std::uint64_t ranks = 0;
  std::uint64_t clusters = 0;
  std::uint64_t clustered = 0;
  std::uint64_t unbranched = 0;
  std::uint64_t wanted = 0;
  for (Rank begin = 0; begin < end; begin += std::max(length, end / kSamples)) {
    const Span sample{begin, std::min(begin + length, end)};
    ranks += sample.size();
    reader.for_each_cluster(sample, judged_depth, least_size, [&](Span cluster) {
      ++clusters;
      clustered += cluster.size();
      if (reader.first_part(cluster, judged_depth) == cluster) unbranched += cluster.size();
    });
    reader.for_each_cluster(sample, std::min<std::uint64_t>(depth, kLargeLcp), least_size,
                            [&](Span cluster) { wanted += cluster.size(); });
  }
  const std::uint64_t cost = kSuffixesPerCluster * clusters + ranks / kRanksPerSuffix;
  return share(unbranched, clustered) * static_cast<double>(wanted) > static_cast<double>(cost);
}

void gather_first_suffixes(const StoredIndex& index, Workspace& workspace, std::uint64_t depth,
                           std::uint64_t least_size, const Progress& progress,
                           SharedSorter<FirstSuffix>& firsts) {
  const unsigned threads = MemoryPlan(workspace, {kRankReaderNeed}).threads();
  scan_pieces(index, workspace, {.ranks = all_ranks(index), .depth = depth, .threads = threads},
              progress, [&](RankReader& reader, const NextPiece& next_piece) {
                SharedSorter<FirstSuffix>::Feeder feeder(firsts);
                const auto add_parts = [&](Span cluster) {
                  for (Span rest = cluster; rest.size() >= least_size;) {
                    const Span part = reader.first_part(rest, depth);
                    if (rest == cluster || part.size() >= least_size) {
                      feeder.push({.position = reader.position(part.begin),
                                   .part_size = part.size(),
                                   .rank = part.begin,
                                   .cluster_size = rest == cluster ? cluster.size() : 0});
                    }
                    rest.begin = part.end;
                  }
                };
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, depth, least_size, add_parts);
                }
                feeder.flush();
              });
}

/// Deals a stream of clusters to threads. Each takes many at once, as neighbours share their pages.
class ClusterDealer {
 public:
  struct ClusterBatch {
    std::vector<Span> clusters;
    Span ranks;  ///< From the end of the batch before.
  };

  ClusterDealer(const Spool<Span>& clusters, Rank first, std::uint64_t batch_ranks)
      : next_(clusters), dealt_(first), batch_ranks_(batch_ranks) {}

  /// It is empty at the end.
  ClusterBatch deal() {
    constexpr std::size_t kMostClusters = 1024;  // So the lock is taken seldom.
    const std::lock_guard lock(mutex_);
    ClusterBatch batch{.ranks = {dealt_, dealt_}};
    for (; !next_.empty() && batch.clusters.size() < kMostClusters &&
           batch.ranks.size() < batch_ranks_;
         ++next_) {
      if (next_->end <= dealt_) continue;
      batch.clusters.push_back({std::max<Rank>(next_->begin, dealt_), next_->end});
      batch.ranks.end = dealt_ = next_->end;
    }
    return batch;
  }

 private:
  std::mutex mutex_;
  Spool<Span>::Reader next_;
  Rank dealt_;
  std::uint64_t batch_ranks_;
};

}  // namespace

DiverseClusters::DiverseClusters(const StoredIndex& index, Workspace& workspace,
                                 std::uint64_t depth, std::uint64_t least_size,
                                 const Progress& progress)
    : index_(index), workspace_(workspace), depth_(depth) {
  constexpr double kGathered = 0.8;
  if (!dropping_pays(index, workspace.memory(), depth, least_size)) return;

  const unsigned bits = index.shape().position_bits();
  constexpr MemoryNeed kFirsts{"the sort of the first suffixes", 5};
  constexpr MemoryNeed kDiverse{"the sort of the diverse clusters", 1};
  const MemoryPlan plan(workspace, {kFirsts, kDiverse, {"the scan", 2}});
  SharedSorter<FirstSuffix> firsts(workspace, plan[kFirsts], {bits, bits, bits, bits});
  gather_first_suffixes(index, workspace, std::min(depth, kDeepestJudged), least_size,
                        part_of(progress, 0, kGathered), firsts);

  Sorter<Span> diverse(workspace, plan[kDiverse], {bits, bits});
  Pacer pacer(part_of(progress, kGathered, 1), {0, index.shape().text_length});
  FirstSuffix before{};
  for (firsts.sort(); !firsts.empty(); before = *firsts, ++firsts) {
    const std::uint64_t size = firsts->cluster_size;
    const bool follows_one_letter =
        before.position + 1 == firsts->position && before.part_size == size;
    if (size > 0 && !follows_one_letter) diverse.push({firsts->rank, firsts->rank + size});
    pacer.reach(firsts->position);
  }

  clusters_.emplace(workspace, FieldBits<Span>{bits, bits});
  for (diverse.sort(); !diverse.empty(); ++diverse) clusters_->push(*diverse);
  clusters_->finish();
}

void DiverseClusters::scan(Rank first, unsigned threads, const Progress& progress,
                           const ScanWorker& worker) const {
  const Span ranks{first, index_.shape().suffix_count};
  if (!clusters_) {
    return scan_pieces(index_, workspace_, {.ranks = ranks, .depth = depth_, .threads = threads},
                       progress, worker);
  }
  ClusterDealer dealer(*clusters_, first, piece_ranks(index_, workspace_));
  SharedProgress shared(progress, ranks.size());
  // A task is a batch, and there are no more batches than clusters.
  run_tasks(threads, clusters_->size(), [&](TaskQueue& tasks) {
    RankReader reader(index_, workspace_.memory());
    ClusterDealer::ClusterBatch batch;
    std::size_t taken = 0;
    worker(reader, [&]() -> std::optional<Span> {
      if (taken == batch.clusters.size()) {
        if (!tasks.next()) return std::nullopt;
        batch = dealer.deal();
        taken = 0;
        if (batch.clusters.empty()) return std::nullopt;
        reader.follow(batch.ranks, shared.task(batch.ranks.size()));
      }
      return batch.clusters[taken++];
    });
  });
  progress(1);
}

}  // namespace exsa
