#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "index/catalog.h"
#include "index/lcp_reader.h"
#include "util/pacer.h"

namespace exsa {

/// A suffix, within a sequence of suffixes in sorted order that may leave some out.
struct Leaf {
  Rank rank;
  Position position;
  std::uint64_t lcp_before;  ///< With the one before it in the sequence; zero for the first.
  std::uint64_t lcp_after;   ///< With the one after it; zero for the last.
};

/// One thread's pass over the suffix and LCP arrays, in roughly ascending order of rank.
///
/// A cluster at a depth is a maximal run of two or more suffixes that share that many letters.
/// Clusters are found from the LCP bytes, 64 ranks at a time, so the ranks between them cost next
/// to nothing.
class RankReader {
 public:
  static constexpr std::uint64_t kMemory = 448 * kKiB;

  RankReader(const StoredIndex& index, MemoryBudget& budget);

  Position position(Rank rank) { return suffixes_[rank]; }
  std::uint64_t lcp(Rank rank) { return lcp_[rank]; }

  /// Makes the `for_each` loops report how far they are through `ranks`, after reporting that the
  /// ranks followed so far are done. A loop of the caller's own calls `reach`.
  void follow(Span ranks, Progress progress) {
    pacer_.finish();
    pacer_ = Pacer(std::move(progress), ranks);
  }
  void reach(Rank rank) { pacer_.reach(rank); }

  /// A rank before which `ranks` can be cut without splitting a cluster at this depth: the first
  /// that the LCP bytes alone show to be one, or `ranks.end`.
  Rank next_cut(Span ranks, std::uint64_t depth) {
    set_depth(depth);
    return find<false>(ranks.begin, ranks.end);
  }

  /// The first cluster of `least_size` (2 or more) suffixes, as if only `ranks` existed.
  /// If there is none, it is the empty span at `ranks.end`.
  Span next_cluster(Span ranks, std::uint64_t depth, std::uint64_t least_size = 2) {
    set_depth(depth);
    for (Rank end = ranks.begin;;) {
      const Rank second = find<true>(end + 1, ranks.end);
      if (second == ranks.end) return {ranks.end, ranks.end};
      if (depth <= kLargeLcp) {
        end = find<false>(second, ranks.end);
      } else {
        // Decoding large LCP values is slow. So the marks are asked first whether the cluster could
        // have `least_size` suffixes at all.
        const Rank enough = second + std::min(least_size - 1, marked_.end - second);
        end = find<false>(second, enough);
        if (end < enough) continue;
        for (end = second; end < ranks.end && lcp(end) >= depth;) ++end;
      }
      if (end - second + 1 >= least_size) return {second - 1, end};
    }
  }

  /// The first of these suffixes, and all that share one more letter with it. They must all share
  /// `depth` letters, which is less than kLargeLcp.
  Span first_part(Span ranks, std::uint64_t depth);

  template <class Visitor>
  void for_each_cluster(Span ranks, std::uint64_t depth, std::uint64_t least_size,
                        Visitor&& visit) {
    for (Span cluster; (cluster = next_cluster(ranks, depth, least_size)).size() > 0;) {
      visit(cluster);
      ranks.begin = cluster.end;
      reach(ranks.begin);
    }
  }

  /// Calls `visit(leaf)` for the suffixes in `ranks` for which `keep(position)` holds, until it
  /// returns false.
  template <class Predicate, class Visitor>
  void for_each_leaf(Span ranks, Predicate&& keep, Visitor&& visit) {
    Rank rank = ranks.begin;
    while (rank < ranks.end && !keep(position(rank))) ++rank;
    if (rank == ranks.end) return;
    Leaf leaf{.rank = rank, .position = position(rank), .lcp_before = 0, .lcp_after = kAllOnes};
    for (bool is_last = false; !is_last;) {
      Position next = 0;
      do {
        is_last = ++rank == ranks.end;
        leaf.lcp_after = is_last ? 0 : std::min(leaf.lcp_after, lcp(rank));
      } while (!is_last && !keep(next = position(rank)));
      if (!visit(leaf)) return;
      reach(rank);
      leaf = {.rank = rank, .position = next, .lcp_before = leaf.lcp_after, .lcp_after = kAllOnes};
    }
  }

 private:
  static constexpr std::uint64_t kMarkedRanks = kPageBytes;

  void set_depth(std::uint64_t depth) {
    const auto threshold = static_cast<std::uint8_t>(std::min<std::uint64_t>(depth, kLargeLcp));
    if (threshold != threshold_) marked_ = {};
    threshold_ = threshold;
  }

  /// The first rank from `rank` on whose mark is `Mark`, or `end`.
  template <bool Mark>
  Rank find(Rank rank, Rank end) {
    for (; rank < end; rank = (rank | 63) + 1) {
      if (!marked_.contains(rank)) [[unlikely]] {
        mark_around(rank);
      }
      const std::uint64_t marks = marks_[rank % kMarkedRanks / 64];
      if (const std::uint64_t hits = (Mark ? marks : ~marks) >> rank % 64; hits != 0) {
        return std::min<Rank>(end, rank + std::countr_zero(hits));
      }
    }
    return end;
  }

  void mark_around(Rank rank);

  SuffixArrayReader suffixes_;
  LcpReader lcp_;
  Pacer pacer_;
  std::uint8_t threshold_ = 0;
  Span marked_;
  /// A bit for each rank in `marked_`: whether its LCP byte reaches the threshold.
  std::array<std::uint64_t, kMarkedRanks / 64> marks_{};
};

}  // namespace exsa
