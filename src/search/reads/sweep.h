#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "search/reads/batch_pipeline.h"
#include "search/reads/hit_list.h"
#include "search/reads/seed_store.h"

namespace exsa {

/// Finds the hits of many batches of queries in an index that does not fit in memory.
///
/// `store` puts the batches and their seeds on the scratch disks. `search` holds one window of the
/// text at a time, and goes through the seeds in sorted order, which reads the suffix array from
/// start to end. The batches then come back in their order, and each has a bucket of hits.
///
/// I/O:    The text once. The suffix array and the seeds once for each window, but no more of the
///         array than the seeds touch. Queries and hits are written and read once.
/// Memory: `store` and `search` take what the budget has; the rest takes kReadMemory.
class Sweep {
 public:
  static constexpr std::uint64_t kReadMemory = 128 * kKiB;

  Sweep(const StoredIndex& index, const SearchRules& rules, Workspace& workspace);

  /// Takes as many batches as one sweep serves well, leaving `spare` bytes of the budget alone.
  void store(const std::function<bool(ReadBatch&)>& read, std::uint64_t spare);
  /// Does nothing if searching for each query alone would read less.
  void search();

  /// Gives back the next batch, if there is one.
  bool next(ReadBatch& batch);
  /// Whether `search` has dealt with queries of this length. Others must be searched for alone.
  bool covers(std::uint64_t length) const { return hits_ && suits(length); }

  /// The hits of one batch. Threads can each have one.
  class BatchHits {
   public:
    /// Takes at most `memory` bytes, and at least 512 KiB.
    BatchHits(Sweep& sweep, std::uint64_t batch, std::uint64_t memory);
    /// Queries must be taken in ascending order.
    void collect(std::size_t query, HitList& hits);

   private:
    bool count_only_;
    std::optional<HitSorter> sorter_;
    Hit next_;
    bool has_next_ = false;
  };

 private:
  class Seeder;

  bool suits(std::uint64_t length) const;
  void search_buckets(const StoredIndex& index, Span window, TaskQueue& buckets);
  Caching rank_caching() const;

  const StoredIndex& index_;
  SearchRules rules_;
  Workspace& workspace_;
  SeedPlan plan_;
  unsigned threads_;
  std::uint64_t unit_;  ///< The memory of a thread's seeds. Its other buffers are in proportion.

  Buckets batches_;
  std::optional<BucketReader<ReadBatch::Cell>> batch_reader_;
  std::uint64_t batches_left_ = 0;
  std::optional<SeedStore> seeds_;
  std::atomic<std::uint64_t> seed_count_ = 0;
  std::atomic<std::uint64_t> seed_bytes_ = 0;
  std::atomic<std::uint64_t> bytes_if_alone_ = 0;
  std::optional<Buckets> hits_;
};

}  // namespace exsa
