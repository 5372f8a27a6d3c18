#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/hits/hit_list.h"
#include "search/hits/leftmost_suffixes.h"
#include "search/hits/seed_plan.h"
#include "search/lookup/lookup.h"

namespace exsa {

/// One thread's way from seeds to hits: it looks them up together, and checks their occurrences.
///
/// Memory: kMemory.
class SeedSearch {
 public:
  static constexpr std::uint64_t kMemory = 128 * kKiB + LeftmostSuffixes::kMemory;
  /// About as many seeds as should be looked up together.
  static constexpr std::size_t kGroup = BinarySearch::kInFlight;

  SeedSearch(BinarySearch& search, const SearchRules& rules, MemoryBudget& budget);

  /// The seeds must stay where they are until their hits are collected.
  void look_up(std::span<const Seed> seeds);
  /// Adds the hits that one of those seeds answers for.
  void collect(std::size_t seed, HitList& hits);

  /// The same for a seed that was looked up elsewhere, and occurs at these positions.
  void collect(const Seed& seed, std::span<const std::uint64_t> positions, HitList& hits);
  /// The same for a frequent one with these ranks. It may also add hits of the query's other seeds.
  void collect(Seed seed, Span ranks, HitList& hits);

  const SeedPlan& plan() const { return plan_; }
  TextReader& text() { return search_.text(); }

 private:
  /// A seed, and what is known of the hits that it has yet to give.
  struct Scan {
    const Seed& seed;
    unsigned least_mismatches;
    Span places;  ///< Where they start on the forward strand.
  };

  void collect_in_repeat(const Seed& seed, Span range, HitList& hits);
  unsigned least_mismatches(const PackedQuery& query);
  void collect_part(const Scan& scan, Span range, Span part, HitList& hits);
  bool is_candidate(const Scan& scan, Position position, const HitList& hits) const;
  void accept_all(const Scan& scan, Span ranks, HitList& hits);
  template <class Positions>
  void check_all(const Scan& scan, Positions& positions, Span places, HitList& hits);
  void check(const Seed& seed, Position start, unsigned most, HitList& hits);
  void accept_if_valid(const Seed& seed, Position start, unsigned mismatches, HitList& hits);
  Hit place_of(const PackedQuery& query, Position start, unsigned mismatches) const;

  IndexShape shape_;
  SearchRules rules_;
  SeedPlan plan_;
  BinarySearch& search_;
  /// How many other suffixes may lie at each end of a range.
  std::uint64_t slack_ = 0;
  std::span<const Seed> seeds_;
  std::vector<PackedPattern> patterns_;
  std::vector<Span> ranges_;
  Buffer<std::uint64_t> candidates_;
  LeftmostSuffixes leftmost_;
  /// The words of the query that `least_mismatches` last had, and its result.
  const std::uint64_t* bounded_ = nullptr;
  unsigned bound_ = 0;
};

}  // namespace exsa
