#pragma once

#include <cstdint>
#include <optional>

#include "analysis/matches/genome_tally.h"
#include "analysis/matches/match.h"
#include "analysis/scan/interval_stack.h"
#include "analysis/scan/rank_reader.h"
#include "analysis/scan/strands.h"

namespace exsa {

/// One thread's traversal of lcp-intervals, which reports those that pass a filter.
class MatchWalker {
 public:
  static std::uint64_t memory_for(const IndexShape& shape, const MatchFilter& filter) {
    return Intervals::kMemory + (filter.genomes != nullptr ? GenomeTally::memory_for(shape) : 0);
  }

  MatchWalker(const IndexShape& shape, Workspace& workspace, const MatchFilter& filter)
      : shape_(shape), filter_(filter), intervals_(workspace) {
    if (filter.genomes != nullptr) tally_.emplace(shape, workspace);
  }

  /// Takes the next leaf, and calls `visit(match)` for each match of `least_length` or more that
  /// ends with it. Neither the ranks nor `least_length` may ever go down.
  template <class Visitor>
  void add(const Leaf& leaf, std::uint64_t least_length, Visitor&& visit) {
    if (tally_) count_genome(leaf);
    const std::uint64_t lcp_after = leaf.lcp_after < least_length ? 0 : leaf.lcp_after;
    intervals_.add({.begin = leaf.rank, .count = 1, .extremes = {leaf.position, leaf.position}},
                   lcp_after, [&](std::uint64_t depth, std::uint64_t, const Suffixes& suffixes) {
                     if (depth >= least_length) judge(suffixes, leaf.rank + 1, depth, visit);
                   });
    if (!tally_) return;
    if (lcp_after == 0) {
      tally_->forget();
    } else {
      tally_->merge_from(intervals_.innermost().begin);
    }
  }

 private:
  struct Suffixes {
    Rank begin;
    std::uint64_t count;
    Extremes extremes;

    void append(const Suffixes& more) {
      count += more.count;
      extremes.include(more.extremes);
    }
  };
  using Intervals = IntervalStack<Suffixes>;

  void count_genome(const Leaf& leaf) {
    const std::uint64_t genome = filter_.genomes->genome_at(leaf.position);
    if (filter_.genomes->role(genome) == GenomeChoice::Role::forbidden) {
      allowed_from_ = leaf.rank + 1;
    }
    tally_->add(leaf.rank, genome);
  }

  template <class Visitor>
  void judge(const Suffixes& suffixes, Rank end, std::uint64_t length, Visitor& visit) {
    if (suffixes.count < filter_.least_suffixes() || suffixes.begin < allowed_from_) return;
    const std::uint64_t genomes = tally_ ? tally_->merge_from(suffixes.begin) : 0;
    if (genomes < filter_.least_genomes) return;

    const Position forward = suffixes.extremes.lowest;
    const Position mirrored = suffixes.extremes.lowest_mirrored(shape_, length);
    const std::uint64_t sites = forward == mirrored ? suffixes.count / 2 : suffixes.count;
    if (!filter_.occurrences.contains(sites) || (filter_.once_per_genome && sites > genomes)) {
      return;
    }
    visit(Match{.ranks = {suffixes.begin, end},
                .length = length,
                .genomes = genomes,
                .first = std::min(forward, mirrored),
                .reversed = mirrored < forward,
                .palindrome = mirrored == forward});
  }

  IndexShape shape_;
  MatchFilter filter_;
  Intervals intervals_;
  std::optional<GenomeTally> tally_;
  Rank allowed_from_ = 0;  ///< After the latest suffix of a forbidden genome.
};

}  // namespace exsa
