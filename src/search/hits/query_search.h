#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "search/hits/seed_search.h"

namespace exsa {

/// One thread's way from queries to hits, by random access to an index. Lookups has such a route
/// too, but its answers come in no order, so a query could not stop at its best hits. This one also
/// measures faster (docs/performance.md).
///
/// Memory: that of a BinarySearch and a SeedSearch, and at most 1.5 bytes for each letter of a
/// group.
class QuerySearch {
 public:
  QuerySearch(const StoredIndex& index, const SearchRules& rules, MemoryBudget& budget,
              const Caching& ranks, const Caching& text);

  /// About as many queries as should be looked up together. It is even.
  std::size_t group_size() const { return SeedSearch::kGroup / 2 / search_.plan().levels() & ~1U; }

  /// Starts on a group of folded sequences, so that their cache misses overlap.
  void look_up(std::span<const std::string_view> sequences);
  /// Adds the hits of one of them. Queries must be taken in ascending order.
  void collect(std::size_t query, HitList& hits);

  TextReader& text() { return search_.text(); }

 private:
  bool is_plain(const PackedStrands& strands) const {
    return strands.count == 0 || search_.plan().is_plain(strands.items[0]);
  }
  void look_up_from(std::size_t first);
  void collect_level_by_level(const PackedStrands& strands, HitList& hits);

  QueryPacker packer_;
  BinarySearch binary_search_;
  SeedSearch search_;
  std::span<const PackedStrands> strands_;
  Span looked_up_;  ///< The queries whose seeds are in `seeds_`.
  std::vector<Seed> seeds_;
  std::vector<std::size_t> first_seeds_;
};

}  // namespace exsa
