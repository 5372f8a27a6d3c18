#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "extmem/merge/integer_sorter.h"
#include "search/hits/hit.h"
#include "search/hits/search_rules.h"

namespace exsa {

/// Sorts hits, however many. For costs, see IntegerSorter.
class HitSorter {
 public:
  HitSorter(Workspace& workspace, std::uint64_t memory) : sorter_(workspace, memory, 2, 1) {}

  void push(const Hit& hit);
  void sort() { sorter_.sort(); }
  /// Takes the next hit, if there is one.
  bool next(Hit& hit);

 private:
  IntegerSorter sorter_;
  std::span<const std::uint64_t> unread_;
};

/// Gathers the hits of one query that the rules need, and gives them back in order.
///
/// Memory: kMemory, and `spill_memory` while a query has more hits than that holds.
class HitList {
 public:
  static constexpr std::uint64_t kMemory = 320 * kKiB;

  HitList(Workspace& workspace, const SearchRules& rules, std::uint64_t spill_memory);

  void clear();

  /// Whether such a hit could still be among those needed. A search can skip all others.
  bool wants(const Hit& hit) const { return (hit.order & order_mask_) < bound_.order; }
  unsigned most_mismatches() const {
    if (rules_.by_place) return rules_.mismatches;
    return Hit{.order = subtract_or_zero(bound_.order, 1)}.mismatches();
  }
  /// No place and strand may be added twice.
  void add(const Hit& hit);
  /// Stands for `count` calls of `add`, if the rules ask only for the number.
  void add_count(std::uint64_t count) { size_ += count; }

  /// Ends the input.
  void sort();
  std::uint64_t size() const { return std::min(size_, rules_.keep); }
  /// May be called `size()` times.
  Hit next();

 private:
  void make_room();
  void spill();

  Workspace& workspace_;
  SearchRules rules_;
  std::uint64_t spill_memory_;
  /// To be ordered by place, hits are kept with the number of mismatches in `offsets` instead.
  std::uint64_t order_mask_;
  Buffer<Hit> hits_;
  std::size_t filled_ = 0;
  std::size_t room_ = 0;
  std::size_t taken_ = 0;
  std::uint64_t size_ = 0;
  Hit bound_;
  std::unique_ptr<HitSorter> spilled_;
};

}  // namespace exsa
