#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "extmem/buckets.h"
#include "extmem/cell_sorter.h"
#include "extmem/sorted_range.h"
#include "util/tasks.h"

namespace exsa {

/// A team of threads that sorts one bucket of 128-bit items after another in memory. One radix step
/// splits a bucket into thousands of cells. Each member then takes a run of cells, and sorts each
/// in its cache just before its consumer reads it.
///
/// Memory: Twice `bucket_bytes`, and for each member kMemberMemory and a consumer.
class BucketSorter {
 public:
  static constexpr std::uint64_t kMemberMemory = CellSorter::kMemory + 32 * kKiB;
  /// Items are counted in 32 bits.
  static constexpr std::uint64_t kMostBytes = 4096 * kMiB;

  /// No bucket may have stored more than `bucket_bytes`.
  BucketSorter(Buckets& buckets, const ItemSource& source, const Consumers& consumers,
               unsigned members, std::uint64_t bucket_bytes, MemoryBudget& budget);

  struct Extremes {
    Uint128 least;  ///< Or anything less.
    Uint128 greatest;
  };
  /// Splits a bucket into cells, and frees its scratch space.
  void load(std::size_t bucket, const Extremes& extremes);
  /// Starts to read the bucket that will be loaded next.
  void read_ahead(std::size_t bucket);
  /// Shows the loaded bucket to the consumers. `range` describes it.
  void hand_over(const SortedRange& range);
  void finish();

 private:
  struct Member {
    std::vector<std::uint32_t> counts;  ///< For each cell, and then where its next item goes.
    CellSorter sorter;
    std::unique_ptr<RangeConsumer> consumer;
    Span cells;
    ItemTally tally;
  };

  void for_each_member(const std::function<void(Member&, std::size_t)>& work);
  template <class CellOf>
  void split(std::size_t bucket, CellOf cell_of);
  std::span<const Uint128> extent(std::size_t bucket, std::size_t number);
  std::span<Uint128> items_of(Span cells) const;
  ItemTally tally(Span cells) const;
  std::span<const Uint128> next_batch(Member& member);

  Buckets& buckets_;
  const ItemSource& source_;
  Buffer<Uint128> stored_;
  Buffer<Uint128> split_;
  std::vector<Member> members_;
  /// Cell c has the items that give `first_cell_` + c when shifted right by `shift_`.
  Uint128 first_cell_ = 0;
  unsigned shift_ = 0;
  std::vector<std::uint32_t> cell_starts_;
  std::optional<std::size_t> read_ahead_;
  Transfers transfers_;
  Crew crew_;
};

}  // namespace exsa
