#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "extmem/distribute/bin_sorter.h"
#include "extmem/distribute/buckets.h"
#include "extmem/distribute/sorted_range.h"
#include "util/tasks.h"

namespace exsa {

/// A team of threads that sorts one bucket of 128-bit items after another in memory. One radix step
/// splits a bucket into thousands of bins. Each member then takes a run of bins, and sorts each
/// in its cache just before its consumer reads it.
///
/// Memory: Twice `bucket_bytes`, and for each member kMemberMemory and a consumer.
class BucketSorter {
 public:
  static constexpr std::uint64_t kMemberMemory = BinSorter::kMemory + 32 * kKiB;
  /// Items are counted in 32 bits.
  static constexpr std::uint64_t kMostBytes = 4096 * kMiB;

  /// No bucket may have stored more than `bucket_bytes`.
  BucketSorter(Buckets& buckets, const ItemSource& source, const Consumers& consumers,
               unsigned members, std::uint64_t bucket_bytes, MemoryBudget& budget);

  struct Extremes {
    Uint128 least;  ///< Or anything less.
    Uint128 greatest;
  };
  /// Splits a bucket into bins, and frees its scratch space.
  void load(std::size_t bucket, const Extremes& extremes);
  /// Starts to read the bucket that will be loaded next.
  void read_ahead(std::size_t bucket);
  /// Shows the loaded bucket to the consumers. `range` describes it.
  void hand_over(const SortedRange& range);
  void finish();

 private:
  struct Member {
    std::vector<std::uint32_t> counts;  ///< For each bin, and then where its next item goes.
    BinSorter sorter;
    std::unique_ptr<RangeConsumer> consumer;
    Span bins;
    ItemTally tally;
  };

  void for_each_member(const std::function<void(Member&, std::size_t)>& work);
  template <class BinOf>
  void split(std::size_t bucket, BinOf bin_of);
  std::span<const Uint128> extent(std::size_t bucket, std::size_t number);
  std::span<Uint128> items_of(Span bins) const;
  ItemTally tally(Span bins) const;
  std::span<const Uint128> next_batch(Member& member);

  Buckets& buckets_;
  const ItemSource& source_;
  Buffer<Uint128> stored_;
  Buffer<Uint128> split_;
  std::vector<Member> members_;
  /// Bin c has the items that give `first_bin_` + c when shifted right by `shift_`.
  Uint128 first_bin_ = 0;
  unsigned shift_ = 0;
  std::vector<std::uint32_t> bin_starts_;
  std::optional<std::size_t> read_ahead_;
  Transfers transfers_;
  ThreadPool pool_;
};

}  // namespace exsa
