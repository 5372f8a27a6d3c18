#include "search/hits/query_search.h"

namespace exsa {

QuerySearch::QuerySearch(const StoredIndex& index, const SearchRules& rules, MemoryBudget& budget,
                         const Caching& ranks, const Caching& text)
    : packer_(index.shape(), rules),
      binary_search_(index, budget, ranks, text),
      search_(binary_search_, rules, budget) {}

void QuerySearch::look_up(std::span<const std::string_view> sequences) {
  const std::span packed = packer_.pack(sequences);
  for (PackedStrands& strands : packed) search_.plan().cut(strands);
  strands_ = packed;
  looked_up_ = {};
}

/// Looks up all the seeds of the plain queries from `first` on, as far as the next other one.
void QuerySearch::look_up_from(std::size_t first) {
  const SeedPlan::Visitor keep = [this](const Seed& seed) { seeds_.push_back(seed); };
  seeds_.clear();
  first_seeds_.assign(1, 0);
  looked_up_ = {first, first};
  for (; looked_up_.end < strands_.size() && is_plain(strands_[looked_up_.end]); ++looked_up_.end) {
    search_.plan().for_each_seed(strands_[looked_up_.end], keep);
    first_seeds_.push_back(seeds_.size());
  }
  search_.look_up(seeds_);
}

void QuerySearch::collect(std::size_t query, HitList& hits) {
  if (!is_plain(strands_[query])) return collect_level_by_level(strands_[query], hits);
  if (!looked_up_.contains(query)) look_up_from(query);
  const std::size_t place = query - looked_up_.begin;
  for (std::size_t seed = first_seeds_[place]; seed < first_seeds_[place + 1]; ++seed) {
    search_.collect(seed, hits);
  }
}

/// Such a query has enough seeds of its own to overlap, and the later levels have by far the most.
void QuerySearch::collect_level_by_level(const PackedStrands& strands, HitList& hits) {
  const auto collect_seeds = [&] {
    search_.look_up(seeds_);
    for (std::size_t seed = 0; seed < seeds_.size(); ++seed) search_.collect(seed, hits);
    seeds_.clear();
  };
  const SeedPlan::Visitor keep = [&](const Seed& seed) {
    seeds_.push_back(seed);
    if (seeds_.size() == SeedSearch::kGroup) collect_seeds();
  };
  seeds_.clear();
  for (unsigned level = 0; level < search_.plan().levels() && hits.wants(Hit::at(level, 0));
       ++level) {
    for (const PackedQuery& query : strands) search_.plan().for_each_seed(query, level, keep);
    collect_seeds();
  }
}

}  // namespace exsa
