#include "extmem/range_sort.h"

#include <algorithm>
#include <atomic>
#include <utility>
#include <vector>

#include "extmem/buckets.h"
#include "extmem/integer_sorter.h"
#include "extmem/memory_share.h"
#include "extmem/memory_sort.h"
#include "util/tasks.h"

namespace exsa {
namespace {

// Threads share the budget equally. While scanning, each has its scanner and a block for each
// bucket. While sorting, it has one bucket and what the consumer needs.

/// The quantiles are estimates, so a bucket is planned to fill only this much of its buffer.
constexpr MemoryShare kPlannedBucketShare{3, 4};
/// Buckets beyond this sort more slowly for each item, however much memory there is.
constexpr std::uint64_t kLargestBucketBytes = 32 * kMiB;
/// Smaller writes would waste a disk.
constexpr std::uint64_t kLeastBlockBytes = 16 * kKiB;
constexpr std::uint64_t kMostBuckets = 1024;
constexpr std::uint64_t kTableBytesPerBucket = 512;
/// Beyond this, another scan costs more than merging oversized buckets does.
constexpr std::uint64_t kMostPassesForFanOut = 48;

/// Finds an item's bucket. A table on its leading bits nearly always tells; where several buckets
/// share those bits, a binary search among them does.
class BucketFinder {
 public:
  /// Bucket b lies between boundaries b and b + 1.
  explicit BucketFinder(const std::vector<Uint128>& boundaries)
      : boundaries_(boundaries.data()),
        base_(top(boundaries.front())),
        shift_(subtract_or_zero(bits_for(top(boundaries.back()) - base_), kCellBits)),
        first_bucket_((1 << kCellBits) + 1, static_cast<std::uint16_t>(boundaries.size() - 2)) {
    std::size_t cell = 0;
    for (std::size_t bucket = 0; bucket + 2 < boundaries.size(); ++bucket) {
      for (; cell <= cell_of(boundaries[bucket + 1]); ++cell) {
        first_bucket_[cell] = static_cast<std::uint16_t>(bucket);
      }
    }
  }

  std::size_t operator()(Uint128 item) const {
    const std::size_t first = first_bucket_[cell_of(item)];
    const std::size_t last = first_bucket_[cell_of(item) + 1];
    if (first == last) return first;
    return std::upper_bound(boundaries_ + first + 1, boundaries_ + last + 1, item) - boundaries_ -
           1;
  }

 private:
  static constexpr unsigned kCellBits = 13;

  static std::uint64_t top(Uint128 item) { return static_cast<std::uint64_t>(item >> 64); }
  std::size_t cell_of(Uint128 item) const { return (top(item) - base_) >> shift_; }

  const Uint128* boundaries_;
  std::uint64_t base_;
  std::uint64_t shift_;
  std::vector<std::uint16_t> first_bucket_;
};

/// Returns the number of items below the first boundary.
std::uint64_t distribute(const ItemSource& source, const std::vector<Uint128>& boundaries,
                         Buckets& buckets, std::uint64_t memory, unsigned threads,
                         const Progress& progress) {
  // Neighbouring chunks go to one thread, which the kernel's read-ahead rewards.
  constexpr std::uint64_t kChunksPerTask = 16;
  const std::uint64_t task_count = divide_up(source.chunk_count, kChunksPerTask);
  const BucketFinder bucket_of(boundaries);
  std::atomic<std::uint64_t> below = 0;
  run_tasks(threads, task_count, [&](TaskQueue& tasks) {
    const auto scanner = source.make_scanner();
    BucketWriter writer(buckets, memory);
    while (const auto task = tasks.next()) {
      const std::uint64_t end = std::min((*task + 1) * kChunksPerTask, source.chunk_count);
      for (std::uint64_t chunk = *task * kChunksPerTask; chunk < end; ++chunk) {
        const auto selection = scanner->scan(chunk, {boundaries.front(), boundaries.back()});
        below += selection.below;
        for (const Uint128& item : selection.items) writer.push(bucket_of(item), item);
      }
      progress(share(*task + 1, task_count));
    }
    writer.finish();
  });
  return below;
}

/// One thread's means to sort a bucket.
class BucketSorter {
 public:
  BucketSorter(Buckets& buckets, std::uint64_t memory, Workspace& workspace)
      : buckets_(buckets), memory_(memory), workspace_(workspace) {}

  void sort(std::size_t bucket, SortedRange range, const RangeSort::Consumer& consume) {
    const std::uint64_t capacity = workspace_.buffer_bytes(memory_);
    if (buckets_.stored_bytes(bucket) > capacity) return merge(bucket, std::move(range), consume);

    if (const std::uint64_t bytes = buckets_.stored_bytes(bucket); bytes > items_.bytes().size()) {
      // Later buckets are about as large.
      items_ = {};
      items_ = {workspace_.memory(), std::min(capacity, 2 * bytes) / sizeof(Uint128)};
    }
    std::span<Uint128> items = buckets_.take(bucket, items_.first(items_.size()));
    sort_in_memory(items);
    items = items.first(range.ranks.size());  // The padding has sorted to the end.
    range.next_batch = [&] { return std::exchange(items, {}); };
    consume(range);
  }

 private:
  void merge(std::size_t bucket, SortedRange range, const RangeSort::Consumer& consume) {
    constexpr std::uint64_t kBlockBytes = 128 * kKiB;
    items_ = {};
    IntegerSorter sorter(workspace_, memory_ - kBlockBytes, 2, 1);
    const Buffer<Uint128> block(workspace_.memory(), kBlockBytes / sizeof(Uint128));
    for (std::span<Uint128> items;
         !(items = buckets_.take(bucket, block.first(block.size()))).empty();) {
      for (const Uint128& item : items) {
        if (item != ~Uint128{0}) std::memcpy(sorter.append(), &item, sizeof item);
      }
    }
    sorter.sort();
    range.next_batch = [&] {
      const std::span words = sorter.next_batch();
      return std::span(reinterpret_cast<const Uint128*>(words.data()), words.size() / 2);
    };
    consume(range);
  }

  Buckets& buckets_;
  std::uint64_t memory_;
  Workspace& workspace_;
  Buffer<Uint128> items_;
};

}  // namespace

RangeSort::RangeSort(const ItemSource& source, const Quantiles& quantiles, std::uint64_t pass_items,
                     std::uint64_t consumer_memory, Workspace& workspace)
    : source_(source), quantiles_(quantiles), workspace_(workspace) {
  const std::uint64_t thread_memory =
      (workspace.memory().available() - kMostBuckets * kTableBytesPerBucket) / workspace.threads();
  scan_memory_ = thread_memory - ItemScanner::kMemory;
  sort_memory_ = round_down(thread_memory - consumer_memory, kPageBytes);

  const std::uint64_t slices = quantiles.slice_count();
  const std::uint64_t slice_items =
      std::max<std::uint64_t>(1, divide_up(source.item_count, slices));
  const std::uint64_t fan_out =
      std::min(scan_memory_ / kLeastBlockBytes - BucketWriter::kSpareBlocks, kMostBuckets);
  // A bucket should have kLargestBucketBytes, or more if a pass would otherwise need more than
  // `fan_out` buckets. It is then cut down to what a thread can hold, unless that would take more
  // than kMostPassesForFanOut passes.
  const std::uint64_t bytes_wanted =
      std::max(kLargestBucketBytes, pass_items * sizeof(Uint128) / fan_out);
  const std::uint64_t bytes_held = kPlannedBucketShare.of(workspace.buffer_bytes(sort_memory_));
  bucket_slices_ = std::max(std::min(bytes_wanted, bytes_held) / sizeof(Uint128) / slice_items,
                            divide_up(slices, fan_out * kMostPassesForFanOut));
  pass_slices_ =
      std::clamp<std::uint64_t>(divide_up(pass_items, slice_items), 1, fan_out * bucket_slices_);
}

Span RangeSort::next_pass(Span slices) const {
  const std::uint64_t passes_left = divide_up(slices.size(), pass_slices_);
  return {slices.begin, slices.begin + divide_up(slices.size(), passes_left)};
}

Span RangeSort::run_pass(Span slices, const Consumer& consume, const Progress& progress) {
  constexpr double kScanShare = 0.3;
  const unsigned threads = workspace_.threads();
  // Each thread gets the same number of buckets, and several, to even out their sizes.
  const std::uint64_t wanted =
      std::max<std::uint64_t>(divide_up(slices.size(), bucket_slices_), 4 * threads);
  const std::uint64_t count = std::min({round_up(wanted, threads), slices.size(), kMostBuckets,
                                        scan_memory_ / kPageBytes - BucketWriter::kSpareBlocks});
  std::vector<Uint128> boundaries;
  for (std::uint64_t bucket = 0; bucket <= count; ++bucket) {
    boundaries.push_back(quantiles_.boundary(slices.begin + slices.size() * bucket / count));
  }

  Buckets buckets(workspace_, count);
  std::vector<std::uint64_t> ranks{distribute(source_, boundaries, buckets, scan_memory_, threads,
                                              part_of(progress, 0, kScanShare))};
  for (std::uint64_t bucket = 0; bucket < count; ++bucket) {
    ranks.push_back(ranks.back() + buckets.item_bytes(bucket) / sizeof(Uint128));
  }

  run_tasks(threads, count, [&](TaskQueue& tasks) {
    BucketSorter sorter(buckets, sort_memory_, workspace_);
    while (const auto bucket = tasks.next()) {
      sorter.sort(*bucket,
                  {.bounds = {boundaries[*bucket], boundaries[*bucket + 1]},
                   .ranks = {ranks[*bucket], ranks[*bucket + 1]},
                   .first_rank_of_pass = ranks.front()},
                  consume);
      progress(kScanShare + (1 - kScanShare) * share(*bucket + 1, count));
    }
  });
  return {ranks.front(), ranks.back()};
}

}  // namespace exsa
