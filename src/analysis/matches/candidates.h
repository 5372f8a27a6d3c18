#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/matches/match.h"
#include "analysis/scan/rank_reader.h"
#include "extmem/spool.h"
#include "index/preceding_letters.h"

namespace exsa {

/// Some of the clusters that may hold a match, with the letter before each of their suffixes.
class Candidates {
 public:
  /// Finds all such clusters at `depth`, in a few batches that threads can replay at once.
  ///
  /// I/O:    One read of the LCP array, and of the suffix array where clusters are large enough.
  ///         Each batch then costs what PrecedingLetters does, so there is no random read.
  /// Memory: All that is left; the batches keep an eighth of it.
  static std::vector<std::unique_ptr<Candidates>> gather(const StoredIndex& index,
                                                         Workspace& workspace,
                                                         const MatchFilter& filter,
                                                         std::uint64_t depth);

  Candidates(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
             std::uint64_t queue_memory, std::uint64_t text_memory);

  /// Calls `visit(leaf, letter)` in ascending order of rank, where the letter is a code or
  /// LetterCodes::kBreak. It works once, and holds WordSpool::kMemory meanwhile.
  template <class Visitor>
  void replay(RankReader& reader, Visitor&& visit) {
    for (Spool<Span>::Reader cluster(clusters_); !cluster.empty(); ++cluster) {
      reader.for_each_leaf(
          *cluster, [&](Position position) { return filter_.keeps(position); },
          [&](const Leaf& leaf) {
            visit(leaf, letters_.next());
            return true;
          });
    }
  }

 private:
  void add(RankReader& reader, Span cluster);

  MatchFilter filter_;
  Spool<Span> clusters_;
  PrecedingLetters letters_;
};

}  // namespace exsa
