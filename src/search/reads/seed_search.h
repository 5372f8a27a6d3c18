#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/exact_search.h"
#include "search/reads/hit_list.h"
#include "search/reads/leftmost_suffixes.h"
#include "search/reads/seed_plan.h"

namespace exsa {

/// One thread's way from seeds to hits: it looks them up together, and checks their occurrences.
///
/// Memory: kMemory and that of an ExactSearch.
class SeedSearch {
 public:
  static constexpr std::uint64_t kMemory = 128 * kKiB + LeftmostSuffixes::kMemory;
  /// About as many seeds as should be looked up together.
  static constexpr std::size_t kGroup = 128;

  SeedSearch(const StoredIndex& index, const SearchRules& rules, MemoryBudget& budget,
             const Caching& ranks, const Caching& text);

  /// From now on, only seeds that occur within `window` give hits. That text must be in memory.
  /// Seeds in a repeat may then give the same hit.
  void restrict_to(Span window);

  /// The seeds must stay where they are until their hits are collected.
  void look_up(std::span<const Seed> seeds);
  /// Adds the hits that one of those seeds answers for.
  void collect(std::size_t seed, HitList& hits);

  const SeedPlan& plan() const { return plan_; }
  TextReader& text() { return search_.text(); }

 private:
  /// A seed, and what is known of the hits that it has yet to give.
  struct Scan {
    const Seed& seed;
    unsigned least_mismatches;
    Span places;  ///< Where they start on the forward strand.
  };

  void collect_in_repeat(Seed seed, Span range, HitList& hits);
  unsigned least_mismatches(const QueryProbe& probe);
  void collect_part(const Scan& scan, Span range, Span part, HitList& hits);
  bool is_candidate(const Scan& scan, Position position, const HitList& hits) const;
  void accept_all(const Scan& scan, Span ranks, HitList& hits);
  void check_all(const Scan& scan, Span ranks, HitList& hits);
  void check(const Seed& seed, Position start, HitList& hits);
  void accept_if_valid(const Seed& seed, Position start, unsigned mismatches, HitList& hits);
  Hit place_of(const QueryProbe& probe, Position start, unsigned mismatches) const;
  std::uint64_t slack() const;

  IndexShape shape_;
  SearchRules rules_;
  SeedPlan plan_;
  ExactSearch search_;
  bool text_in_memory_;
  bool is_swept_ = false;
  std::span<const Seed> seeds_;
  std::vector<PackedPattern> patterns_;
  std::vector<Span> ranges_;
  Buffer<std::uint64_t> candidates_;
  LeftmostSuffixes leftmost_;
};

}  // namespace exsa
