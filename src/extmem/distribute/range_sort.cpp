#include "extmem/distribute/range_sort.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "extmem/distribute/bucket_sorter.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/integer_sorter.h"
#include "util/tasks.h"

namespace exsa {
namespace {

// While dealing, each thread has its scanner and a block for each bucket. While sorting, it has its
// consumer, and its team has a bucket twice.

constexpr MemoryNeed kLoadedBuckets{"the buckets that are being sorted", 2};
/// Larger buckets outgrow the processor's cache, and sort more slowly for each item.
constexpr std::uint64_t kBestBucketBytes = 6 * kMiB;
/// Smaller writes would waste a disk.
constexpr std::uint64_t kLeastBlockBytes = 16 * kKiB;
/// A block, or a team's buffer, that is filled less often costs more in fresh pages than it saves.
constexpr std::uint64_t kLeastUses = 8;
/// Less work does not pay for a thread.
constexpr std::uint64_t kLeastBytesForThread = 512 * kKiB;
/// More streams of writes would miss the processor's caches and TLB.
constexpr std::uint64_t kMostBuckets = 1024;
/// Its file, bounds and tallies.
constexpr std::uint64_t kTableBytesPerBucket = 512;
/// Beyond this, another scan costs more than merging oversized buckets does.
constexpr std::uint64_t kMostPassesForFanOut = 48;

std::uint64_t fan_out(std::uint64_t memory) {
  return std::clamp<std::uint64_t>(memory / 2 / kLeastBlockBytes, 1, kMostBuckets);
}

/// What a bucket may be planned to hold if `teams` are sorted at once. Consumers may take half of
/// the memory, a team holds its bucket twice, and as slices are uneven a quarter is left free.
std::uint64_t planned_bucket_bytes(std::uint64_t memory, unsigned teams,
                                   const Workspace& workspace) {
  return workspace.buffer_bytes(memory / 2 / teams / 2) / 4 * 3;
}

/// For each of `blocks` that together deal `bytes`, with a half more for the spare ones.
std::uint64_t best_block_bytes(std::uint64_t bytes, std::uint64_t blocks,
                               const ScratchSpace& scratch) {
  // Larger blocks take fewer calls, but leave the processor's cache.
  constexpr std::uint64_t kForPageCache = 96 * kKiB;
  constexpr std::uint64_t kForDisk = 384 * kKiB;
  if (bytes <= scratch.memory_bytes()) return kLeastBlockBytes;
  return std::clamp(bytes / blocks / kLeastUses, kLeastBlockBytes,
                    scratch.blocks() ? kForDisk : kForPageCache);
}

/// Finds an item's bucket. A table on its leading bits nearly always tells; where several buckets
/// share those bits, a binary search among them does.
class BucketFinder {
 public:
  /// Bucket b lies between boundaries b and b + 1.
  explicit BucketFinder(const std::vector<Uint128>& boundaries)
      : boundaries_(boundaries.data()),
        base_(top(boundaries.front())),
        shift_(subtract_or_zero(bits_for(top(boundaries.back()) - base_), kSlotBits)),
        first_bucket_((1 << kSlotBits) + 1, static_cast<std::uint16_t>(boundaries.size() - 2)) {
    std::size_t slot = 0;
    for (std::size_t bucket = 0; bucket + 2 < boundaries.size(); ++bucket) {
      for (; slot <= slot_of(boundaries[bucket + 1]); ++slot) {
        first_bucket_[slot] = static_cast<std::uint16_t>(bucket);
      }
    }
  }

  /// Deals items, with the table's fields in registers. `tallies` may be null.
  void deal(std::span<const Uint128> items, std::uint64_t more_ranks_mask, ItemTally* tallies,
            BucketWriter& writer) const {
    const std::uint64_t base = base_;
    const std::uint64_t shift = shift_;
    const std::uint16_t* const first_bucket = first_bucket_.data();
    for (const Uint128& item : items) {
      const std::uint16_t* const slot = first_bucket + ((top(item) - base) >> shift);
      std::size_t bucket = slot[0];
      if (slot[1] != bucket) [[unlikely]] {
        bucket = std::upper_bound(boundaries_ + bucket + 1, boundaries_ + slot[1] + 1, item) -
                 boundaries_ - 1;
      }
      if (tallies != nullptr) tallies[bucket].add(item, more_ranks_mask);
      writer.push(bucket, item);
    }
  }

 private:
  static constexpr unsigned kSlotBits = 13;

  static std::uint64_t top(Uint128 item) { return static_cast<std::uint64_t>(item >> 64); }
  std::size_t slot_of(Uint128 item) const { return (top(item) - base_) >> shift_; }

  const Uint128* boundaries_;
  std::uint64_t base_;
  std::uint64_t shift_;
  std::vector<std::uint16_t> first_bucket_;
};

struct Dealt {
  std::uint64_t below = 0;
  std::vector<ItemTally> buckets;
};

Dealt distribute(const ItemSource& source, const std::vector<Uint128>& boundaries, Buckets& buckets,
                 bool keeps_tallies, std::uint64_t writer_memory, unsigned threads,
                 const Progress& progress) {
  // Neighbouring chunks go to one thread, which the kernel's read-ahead rewards.
  constexpr std::uint64_t kChunksPerTask = 16;
  const std::uint64_t task_count = divide_up(source.chunk_count, kChunksPerTask);
  const BucketFinder finder(boundaries);
  Dealt all{.buckets = std::vector<ItemTally>(buckets.count())};
  std::mutex mutex;
  run_tasks(threads, task_count, [&](TaskQueue& tasks) {
    const auto scanner = source.make_scanner();
    BucketWriter writer(buckets, writer_memory);
    Dealt own{.buckets = std::vector<ItemTally>(buckets.count())};
    while (const auto task = tasks.next()) {
      const std::uint64_t end = std::min((*task + 1) * kChunksPerTask, source.chunk_count);
      for (std::uint64_t chunk = *task * kChunksPerTask; chunk < end; ++chunk) {
        const auto selection = scanner->scan(chunk, {boundaries.front(), boundaries.back()});
        own.below += selection.below;
        finder.deal(selection.items, source.more_ranks_mask,
                    keeps_tallies ? own.buckets.data() : nullptr, writer);
      }
      progress(share(*task + 1, task_count));
    }
    writer.finish();

    const std::lock_guard lock(mutex);
    all.below += own.below;
    for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
      ItemTally& sum = all.buckets[bucket];
      sum = {std::max(sum.greatest, own.buckets[bucket].greatest),
             sum.ranks + own.buckets[bucket].ranks};
    }
  });
  return all;
}

}  // namespace

RangeSort::RangeSort(ItemSource source, Slices slices, std::uint64_t pass_ranks,
                     Workspace& workspace)
    : source_(std::move(source)),
      slices_(std::move(slices)),
      workspace_(workspace),
      memory_(workspace.memory().available() - kMostBuckets * kTableBytesPerBucket) {
  const std::uint64_t bytes = planned_bytes({0, slices_.count});
  threads_ = static_cast<unsigned>(std::min<std::uint64_t>(
      workspace.threads(), 1 + bytes / workspace.buffer_bytes(kLeastBytesForThread)));
  const std::uint64_t largest_pass = fan_out(memory_) * planned_bucket_bytes(memory_, 1, workspace);
  const std::uint64_t passes =
      std::max({std::uint64_t{1}, divide_up(source_.rank_count, pass_ranks),
                std::min(divide_up(bytes, largest_pass), kMostPassesForFanOut)});
  pass_slices_ = divide_up(slices_.count, passes);
}

std::uint64_t RangeSort::planned_bytes(Span slices) const {
  return static_cast<std::uint64_t>(Uint128{slices_.planned_items} * slices.size() / slices_.count *
                                    sizeof(Uint128));
}

Span RangeSort::next_pass(Span slices) const {
  const std::uint64_t passes_left = divide_up(slices.size(), pass_slices_);
  return {slices.begin, slices.begin + divide_up(slices.size(), passes_left)};
}

void RangeSort::sort_all(const Consumers& consumers, const Progress& progress) {
  constexpr double kDealShare = 0.35;
  for (Span pass; pass.end < slices_.count;) {
    pass = next_pass({pass.end, slices_.count});
    const Progress own =
        part_of(progress, share(pass.begin, slices_.count), share(pass.end, slices_.count));
    deal(pass, part_of(own, 0, kDealShare));
    sort_dealt(consumers, part_of(own, kDealShare, 1));
  }
}

std::uint64_t RangeSort::bucket_count(Span slices) const {
  const std::uint64_t bytes = planned_bytes(slices);
  const std::uint64_t least = divide_up(bytes, planned_bucket_bytes(memory_, 1, workspace_));
  // It is fastest if each thread sorts several buckets of its own, which evens out their sizes.
  // Where transfers block, buckets of twice the size pay, as their writes are longer.
  const std::uint64_t best_bytes =
      (workspace_.scratch().blocks() ? 2 : 1) *
      std::min(kBestBucketBytes, planned_bucket_bytes(memory_, threads_, workspace_));
  const std::uint64_t wanted =
      std::max(divide_up(bytes, best_bytes), kLeastUses * (threads_ - 1) + 1);
  const std::uint64_t writer_bytes =
      std::min(subtract_or_zero(memory_ / threads_, 2 * ItemScanner::kMemory),
               bytes / threads_ / kLeastUses);
  const std::uint64_t affordable = writer_bytes / kLeastBlockBytes + 1;
  return std::min({std::max(least, std::min(wanted, affordable)), slices.size(), fan_out(memory_)});
}

Span RangeSort::deal(Span slices, const Progress& progress) {
  const std::uint64_t count = bucket_count(slices);
  std::vector<Uint128> boundaries;
  for (std::uint64_t bucket = 0; bucket <= count; ++bucket) {
    boundaries.push_back(slices_.boundary(slices.begin + slices.size() * bucket / count));
  }

  const std::uint64_t blocks = count + BucketWriter::kSpareBlocks;
  const std::uint64_t best_bytes =
      best_block_bytes(planned_bytes(slices), threads_ * count, workspace_.scratch());
  const MemoryPlan plan(memory_,
                        {{"a writer", 1, blocks * kLeastBlockBytes, blocks * best_bytes, true},
                         thread_need("a scanner", ItemScanner::kMemory)},
                        threads_);
  buckets_.emplace(workspace_, count);
  const bool keeps_tallies = !slices_.end_at_items || source_.more_ranks_mask != 0;
  const Dealt dealt = distribute(source_, boundaries, *buckets_, keeps_tallies, plan.first(),
                                 plan.threads(), progress);

  if (!greatest_) greatest_ = std::max<Uint128>(boundaries.front(), 1) - 1;
  ranges_.clear();
  std::uint64_t rank = dealt.below;
  for (std::uint64_t bucket = 0; bucket < count; ++bucket) {
    const ItemTally tally =
        keeps_tallies
            ? dealt.buckets[bucket]
            : ItemTally{boundaries[bucket + 1] - 1, buckets_->item_bytes(bucket) / sizeof(Uint128)};
    ranges_.push_back({.bounds = {boundaries[bucket], boundaries[bucket + 1]},
                       .ranks = {rank, rank + tally.ranks},
                       .previous = *greatest_});
    rank += tally.ranks;
    greatest_ = std::max(*greatest_, tally.greatest);
  }
  return {dealt.below, rank};
}

void RangeSort::sort_dealt(const Consumers& consumers, const Progress& progress) {
  const MemoryPlan plan(memory_,
                        {kLoadedBuckets, thread_need("a consumer", consumers.memory, 1),
                         thread_need("a sorter of bins", BucketSorter::kMemberMemory, 1)},
                        threads_);
  const unsigned threads = plan.threads();
  const std::uint64_t capacity = std::min(plan[kLoadedBuckets] / 2, BucketSorter::kMostBytes);
  std::vector<std::size_t> fitting;
  std::vector<std::size_t> oversized;
  std::uint64_t largest = kPageBytes;
  for (std::size_t bucket = 0; bucket < buckets_->count(); ++bucket) {
    const bool fits = buckets_->stored_bytes(bucket) <= capacity &&
                      buckets_->item_bytes(bucket) <= workspace_.buffer_bytes(capacity);
    (fits ? fitting : oversized).push_back(bucket);
    if (fits) largest = std::max(largest, buckets_->stored_bytes(bucket));
  }

  std::atomic<std::size_t> done = 0;
  const auto count_bucket = [&] { progress(share(++done, ranges_.size())); };
  const auto teams = static_cast<unsigned>(std::clamp<std::uint64_t>(
      std::min({capacity / largest, fitting.size(), 2 + fitting.size() / kLeastUses}), 1, threads));
  std::atomic<unsigned> teams_formed = 0;
  run_tasks(teams, fitting.size(), [&](TaskQueue& tasks) {
    BucketSorter sorter(*buckets_, source_, consumers, (threads + teams_formed++) / teams, largest,
                        workspace_.memory());
    for (auto task = tasks.next(); task;) {
      const std::size_t bucket = fitting[*task];
      const bool is_last = bucket + 1 == ranges_.size();
      sorter.load(bucket, {ranges_[bucket].bounds.low,
                           is_last ? *greatest_ : ranges_[bucket + 1].previous});
      const bool reads_ahead = workspace_.scratch().blocks();
      if (reads_ahead && (task = tasks.next())) sorter.read_ahead(fitting[*task]);
      sorter.hand_over(ranges_[bucket]);
      count_bucket();
      if (!reads_ahead) task = tasks.next();
    }
    sorter.finish();
  });
  merge_buckets(oversized, consumers, threads, count_bucket);
  buckets_.reset();
}

void RangeSort::merge_buckets(const std::vector<std::size_t>& buckets, const Consumers& consumers,
                              unsigned threads, const std::function<void()>& count_bucket) {
  const MemoryPlan plan(memory_,
                        {{.name = "a sorter", .weight = 1, .is_per_thread = true},
                         thread_need("a consumer", consumers.memory),
                         thread_need("a reader of buckets", BucketBlocks::kMemory)},
                        static_cast<unsigned>(std::min<std::size_t>(threads, buckets.size())));
  run_tasks(plan.threads(), buckets.size(), [&](TaskQueue& tasks) {
    const auto consumer = consumers.make();
    BucketBlocks blocks(workspace_.memory());
    while (const auto task = tasks.next()) {
      IntegerSorter sorter(workspace_, plan.first(), 2, threads / plan.threads());
      blocks.for_each<Uint128>(*buckets_, buckets[*task], [&](Uint128 item) {
        std::memcpy(sorter.append(), &item, sizeof item);
      });
      sorter.sort();
      SortedRange range = ranges_[buckets[*task]];
      range.next_batch = [&] {
        const std::span words = sorter.next_batch();
        return std::span(reinterpret_cast<const Uint128*>(words.data()), words.size() / 2);
      };
      consumer->consume(range);
      count_bucket();
    }
    consumer->finish();
  });
}

}  // namespace exsa
