#include "analysis/matches/match_table.h"

#include <tuple>
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

template <class Left, class Right>
auto compare_matches(const Left& left, const Right& right) {
  return std::tie(left.first, left.length) <=> std::tie(right.first, right.length);
}

}  // namespace

MatchTable::MatchTable(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter)
    : index_(index),
      workspace_(workspace),
      filter_(filter),
      // A match with more ranks is read again later, at random, which then yields a page or more.
      most_small_ranks_(workspace.buffer_bytes(8 * kKiB) / sizeof(Position)),
      rows_(workspace, MemoryPlan(workspace, {{"the rows", 1}, {"the search", 3}}).first(),
            {index.shape().position_bits(), index.shape().position_bits(),
             index.shape().position_bits() + 1}),
      large_matches_(workspace,
                     MemoryPlan(workspace, {{"the large matches", 1}, {"the search", 8}}).first(),
                     {index.shape().position_bits(), index.shape().position_bits(), 1,
                      index.shape().position_bits(), index.shape().position_bits()}) {}

template <class Visitor>
void MatchTable::for_each_site(const Match& match, RankReader& reader, Visitor&& visit) const {
  const IndexShape& shape = index_.shape();
  for (Rank rank = match.ranks.begin; rank < match.ranks.end; ++rank) {
    const Position position = reader.position(rank);
    if (!filter_.keeps(position)) continue;
    const bool reverse = position >= shape.forward_length();
    visit(2 * shape.forward_start(position, match.length) + (reverse != match.reversed));
  }
}

void MatchTable::add(const Match& match, RankReader& reader) {
  const std::lock_guard lock(mutex_);
  rows_added_ += match.ranks.size();
  if (match.ranks.size() > most_small_ranks_) {
    return large_matches_.push({.first = match.first,
                                .length = match.length,
                                .reversed = match.reversed,
                                .begin = match.ranks.begin,
                                .end = match.ranks.end});
  }
  for_each_site(match, reader, [&](std::uint64_t site) {
    rows_.push({.first = match.first, .length = match.length, .site = site});
  });
}

void MatchTable::list(const Progress& progress, const MatchRowVisitor& visit) {
  pacer_ = Pacer(progress, {0, rows_added_});
  RankReader reader(index_, workspace_.memory());
  rows_.sort();
  for (large_matches_.sort(); !large_matches_.empty(); ++large_matches_) {
    const LargeMatch& large = *large_matches_;
    for (; !rows_.empty() && std::is_lteq(compare_matches(*rows_, large)); ++rows_) {
      list_row(*rows_, visit);
    }
    if (std::is_neq(compare_matches(listed_, large))) list_large(large, reader, visit);
  }
  for (; !rows_.empty(); ++rows_) list_row(*rows_, visit);
  pacer_.finish();
}

void MatchTable::list_large(const LargeMatch& large, RankReader& reader,
                            const MatchRowVisitor& visit) {
  struct Site {
    std::uint64_t site;
  };
  const Match match{
      .ranks = {large.begin, large.end}, .length = large.length, .reversed = large.reversed != 0};
  const std::uint64_t enough = match.ranks.size() * sizeof(Site) + IntegerSorter::kLeastMemory;
  Sorter<Site> sites(
      workspace_, MemoryPlan(workspace_, {{"the sites", 1, 0, enough}, {"the visitor", 2}}).first(),
      {index_.shape().position_bits() + 1});
  for_each_site(match, reader, [&](std::uint64_t site) { sites.push({site}); });
  for (sites.sort(); !sites.empty(); ++sites) {
    list_row({.first = large.first, .length = large.length, .site = sites->site}, visit);
  }
}

void MatchTable::list_row(const Row& row, const MatchRowVisitor& visit) {
  pacer_.reach(++rows_taken_);
  const bool is_new_match = std::is_neq(compare_matches(listed_, row));
  // A palindrome has each site on both strands. The forward one sorts first, and the other is
  // skipped.
  if (!is_new_match && row.site / 2 == listed_.start) return;
  listed_ = {.match = listed_.match + is_new_match,
             .length = row.length,
             .first = row.first,
             .start = row.site / 2,
             .reverse = row.site % 2 != 0};
  visit(listed_);
}

}  // namespace exsa
