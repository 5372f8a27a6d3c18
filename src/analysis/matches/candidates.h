#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/matches/diverse_clusters.h"
#include "analysis/matches/match.h"
#include "analysis/scan/rank_reader.h"
#include "extmem/containers/spool.h"
#include "index/access/text_fetcher.h"

namespace exsa {

/// Some of the clusters that may hold a match, with the letter before each of their suffixes.
class Candidates {
 public:
  /// Finds all such clusters among `diverse`, in a few batches that threads can replay at once.
  ///
  /// I/O:    One read of the LCP array, and of the suffix array where clusters are large enough.
  ///         Each batch then costs what a LetterFetcher does, so there is no random read.
  /// Memory: All that is left; the batches keep their queues. See match_shares.
  static std::vector<std::unique_ptr<Candidates>> gather(const StoredIndex& index,
                                                         Workspace& workspace,
                                                         const MatchFilter& filter,
                                                         const DiverseClusters& diverse,
                                                         const Progress& progress);

  Candidates(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
             std::uint64_t queue_memory, std::uint64_t text_memory);

  /// The number of suffixes.
  std::uint64_t size() const { return size_; }

  /// Calls `visit(leaf, letter)` in ascending order of rank, where the letter is a code or
  /// LetterCodes::kBreak. It leaves out the clusters in which all suffixes follow one letter.
  /// It works once, and holds WordSpool::kMemory meanwhile.
  template <class Visitor>
  void replay(RankReader& reader, const Progress& progress, Visitor&& visit) {
    Pacer pacer(progress, {0, size_});
    std::uint64_t replayed = 0;
    for (Spool<Cluster>::Reader cluster(clusters_); !cluster.empty(); ++cluster) {
      const std::uint8_t first = letters_.next();
      std::uint8_t other = first;
      std::uint64_t alike = 1;
      while (alike < cluster->size && (other = letters_.next()) == first) ++alike;
      if (alike < cluster->size || first == LetterCodes::kBreak) {
        std::uint64_t taken = 0;
        reader.for_each_leaf(
            {cluster->begin, cluster->end},
            [&](Position position) { return filter_.keeps(position); },
            [&](const Leaf& leaf) {
              visit(leaf, taken < alike ? first : taken == alike ? other : letters_.next());
              pacer.reach(replayed + ++taken);
              return true;
            });
      }
      pacer.reach(replayed += cluster->size);
    }
    pacer.finish();
  }

 private:
  struct Cluster {
    std::uint64_t begin, end;
    std::uint64_t size;  ///< Without the suffixes of ignored genomes.
  };

  void add(RankReader& reader, Span cluster);

  MatchFilter filter_;
  Spool<Cluster> clusters_;
  LetterFetcher letters_;
  std::uint64_t size_ = 0;
};

std::uint64_t total_size(const std::vector<std::unique_ptr<Candidates>>& batches);

}  // namespace exsa
