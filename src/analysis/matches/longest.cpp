#include "analysis/matches/longest.h"

#include <mutex>

#include "analysis/matches/cluster_sieve.h"
#include "analysis/matches/diverse_clusters.h"
#include "analysis/matches/match_table.h"
#include "analysis/matches/match_walker.h"
#include "analysis/scan/pieces.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// One thread's part of `walk_matches`.
class RisingWalk {
 public:
  RisingWalk(const IndexShape& shape, Workspace& workspace, const MatchFilter& filter,
             const RisingBound& least_length, const std::function<void(const Match&)>& visit)
      : filter_(filter),
        least_length_(least_length),
        visit_(visit),
        sieve_(shape, workspace.memory(), filter),
        walker_(shape, workspace, filter) {}

  /// Walks the clusters in `ranks` that start before `stop`, and returns where the rest starts.
  Rank walk(RankReader& reader, Span ranks, Rank stop) {
    while (true) {
      const std::uint64_t depth = least_length_.get();
      const Span cluster = reader.next_cluster(ranks, depth, filter_.least_suffixes());
      if (cluster.begin >= stop) return cluster.begin;
      reader.reach(cluster.begin);
      ranks.begin =
          sieve_.passes(reader, cluster) ? walk_cluster(reader, cluster, depth) : Rank{cluster.end};
    }
  }

 private:
  /// Returns where to go on. If the bound has risen meanwhile, the rest of the cluster splits into
  /// smaller ones, and a new search skips the gaps between them faster than this walk would. That
  /// holds only for depths that the LCP bytes can tell apart.
  Rank walk_cluster(RankReader& reader, Span cluster, std::uint64_t depth) {
    Rank end = cluster.end;
    reader.for_each_leaf(
        cluster, [&](Position position) { return filter_.keeps(position); },
        [&](const Leaf& leaf) {
          const std::uint64_t least_length = least_length_.get();
          walker_.add(leaf, least_length, visit_);
          if (least_length == depth || depth >= kLargeLcp || leaf.lcp_after >= least_length) {
            return true;
          }
          end = leaf.rank + 1;
          return false;
        });
    return end;
  }

  MatchFilter filter_;
  const RisingBound& least_length_;
  const std::function<void(const Match&)>& visit_;
  ClusterSieve sieve_;
  MatchWalker walker_;
};

}  // namespace

void walk_matches(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  RisingBound& least_length, const Progress& progress,
                  const std::function<void(const Match&)>& visit) {
  const IndexShape& shape = index.shape();
  least_length.raise_to(1);
  Span rest = all_ranks(index);
  {
    // Pieces can be cut only between clusters, which are few and large while `least_length` is low.
    // So one thread walks the first piece alone, to raise it.
    RankReader reader(index, workspace.memory());
    reader.follow(rest, progress);
    rest.begin = RisingWalk(shape, workspace, filter, least_length, visit)
                     .walk(reader, rest, std::min(rest.end, piece_ranks(index, workspace)));
  }
  const unsigned threads =
      MemoryPlan(workspace, {kRankReaderNeed,
                             thread_need("a walker", MatchWalker::memory_for(shape, filter), 2),
                             thread_need("a sieve", ClusterSieve::memory_for(shape, filter), 1),
                             {"the diverse clusters", 1}})
          .threads();
  const ScanWorker worker = [&](RankReader& reader, const NextPiece& next_piece) {
    RisingWalk walk(shape, workspace, filter, least_length, visit);
    while (const auto piece = next_piece()) walk.walk(reader, *piece, piece->end);
  };
  const Progress remaining = part_of(progress, share(rest.begin, rest.end), 1);
  if (filter.genomes == nullptr) {
    // Repeats cannot skip the clusters that are not left-diverse: with the letter before it, a
    // repeat may become a palindrome, whose sites count half and may then be too few.
    return scan_pieces(index, workspace,
                       {.ranks = rest, .depth = least_length.get(), .threads = threads}, remaining,
                       worker);
  }
  constexpr double kSifted = 0.2;
  DiverseClusters(index, workspace, least_length.get(), filter.least_suffixes(),
                  part_of(remaining, 0, kSifted))
      .scan(rest.begin, threads, part_of(remaining, kSifted, 1), worker);
}

void list_longest(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  const Progress& progress, const MatchRowVisitor& visit) {
  constexpr double kWalked = 0.98;
  SpillStack<Match> ties(workspace);
  RisingBound longest;
  std::mutex mutex;
  walk_matches(index, workspace, filter, longest, part_of(progress, 0, kWalked),
               [&](const Match& match) {
                 const std::lock_guard lock(mutex);
                 if (match.length < longest.get()) return;
                 if (match.length > longest.get()) ties.clear();
                 longest.raise_to(match.length);
                 ties.push(match);
               });

  MatchTable table(index, workspace, filter);
  for (RankReader reader(index, workspace.memory()); !ties.empty();) table.add(ties.pop(), reader);
  table.list(part_of(progress, kWalked, 1), visit);
}

}  // namespace exsa
