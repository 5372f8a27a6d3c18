#include "search/lookup/lookups.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "search/lookup/blind_search.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::size_t kMostWordsAtOnce = 8 * kKiB;
constexpr std::uint64_t kTasksPerThread = 16;  ///< To even out the threads' work.
constexpr std::uint64_t kLookupsPerReport = 16 * kKiB;
constexpr Caching kPageCaching = Caching::random(256 * kKiB);
constexpr std::uint64_t kRankCacheBytes = 640 * kKiB;  ///< A few blocks of an ascending read.

// In step 2 of a sweep.
constexpr MemoryNeed kSortedLookups{.name = "sorted look-ups", .weight = 7, .is_per_thread = true};
constexpr MemoryNeed kRequestBlocks{"blocks of requests", 1, 32 * kPageBytes, kAllOnes, true};

/// Those of an OccurrenceRouter, with its BinarySearch and its visitor.
MemoryNeeds router_needs(const LookupRules& rules, std::uint64_t rank_cache_bytes) {
  return {thread_need("a visitor", rules.thread_memory),
          thread_need("a router", OccurrenceRouter::kMemory),
          thread_need("a cache of the suffix array", rank_cache_bytes),
          thread_need("a cache of the prefix table", rank_cache_bytes / 4),
          thread_need("a cache of the text", kPageCaching.bytes),
          thread_need("their rounding to blocks", 64 * kKiB)};
}

}  // namespace

Lookups::Lookups(IndexAccess& access, LookupRules rules)
    : access_(access),
      rules_(std::move(rules)),
      threads_(MemoryPlan(access.workspace(),
                          {kThreadNeed, thread_need("an asker", rules_.thread_memory)})
                   .threads()) {
  access.expect(rules_.expected);
  if (!access.sweeps()) return;
  const MemoryPlan plan(access.workspace(),
                        {kSortedLookups, thread_need("an asker", rules_.thread_memory)}, threads_);
  buckets_.emplace(access, rules_, plan.first());
}

std::size_t Lookups::most_words() const { return buckets_ ? Lookup::kMostWords : kMostWordsAtOnce; }

Lookups::Asker::Asker(Lookups& lookups) {
  MemoryBudget& budget = lookups.access_.workspace().memory();
  if (lookups.buckets_) {
    writer_.emplace(*lookups.buckets_);
    return;
  }
  router_.emplace(lookups.access_.index(), lookups.rules_, budget, kPageCaching, kPageCaching);
  words_ = Buffer<std::uint64_t>(budget, 2 * kMostWordsAtOnce + 1);
}

void Lookups::Asker::ask(const Lookup& lookup) {
  if (writer_) return writer_->push(lookup);
  const std::span copy(&words_[used_words_], lookup.words.size());
  std::ranges::copy(lookup.words, copy.begin());
  pending_.emplace_back(lookup).words = copy;
  used_words_ += copy.size();
  if (pending_.size() == BinarySearch::kInFlight || used_words_ > kMostWordsAtOnce) {
    answer_pending();
  }
}

void Lookups::Asker::answer_pending() {
  router_->search(pending_);
  pending_.clear();
  used_words_ = 0;
}

void Lookups::Asker::finish() {
  if (writer_) return writer_->finish();
  answer_pending();
  router_->finish();
}

void Lookups::finish(const Progress& progress) {
  if (!buckets_ || buckets_->lookup_count() == 0) return;
  Workspace& workspace = access_.workspace();
  MemoryNeeds needs = router_needs(rules_, kRankCacheBytes) + MemoryNeeds{kSortedLookups};
  if (access_.text_fits()) {
    return search_buckets(MemoryPlan(workspace, needs, threads_), false, nullptr, progress);
  }
  const bool is_blind =
      buckets_->has_only_short_keys() ||
      access_.provide_branches(buckets_->lookup_count(), part_of(progress, 0, 0.1));
  needs.push_back(kRequestBlocks);
  if (is_blind) needs.push_back(thread_need("a blind search", BlindSearch::kMemory));
  const MemoryPlan searching(workspace, needs, threads_);
  const MemoryPlan checking(workspace,
                            MemoryNeeds{{"a window of the text", 1}, TextSweep::kReaderNeed} +
                                router_needs(rules_, kPageCaching.bytes),
                            threads_);
  TextSweep text_sweep(access_.index(), workspace, checking.first(), searching[kRequestBlocks]);
  search_buckets(searching, is_blind, &text_sweep, part_of(progress, 0.1, 0.7));
  buckets_.reset();

  const auto check = [&](const StoredIndex& window, TextSweep::Reader& requests) {
    OccurrenceRouter router(window, rules_, workspace.memory(), kPageCaching, kPageCaching);
    router.check(requests);
    router.finish();
  };
  text_sweep.run(checking.threads(), check, part_of(progress, 0.7, 1));
}

void Lookups::search_buckets(const MemoryPlan& plan, bool is_blind, TextSweep* text_sweep,
                             const Progress& progress) {
  const StoredIndex& index = access_.index();
  MemoryBudget& budget = access_.workspace().memory();
  const std::uint64_t count = buckets_->lookup_count();
  // Counts seldom need the suffix array, however many there are.
  const std::uint64_t rank_reads = is_blind ? buckets_->reads_of_suffix_array() : count;
  const Caching ranks =
      Caching::ascending(kRankCacheBytes, index.file(Part::sa).size(), rank_reads);
  // Binary searches advance in step, so the ranks of a whole group must fit in the cache at once.
  // Neighbouring look-ups lie `spacing` bytes apart in the suffix array.
  const std::uint64_t spacing = index.file(Part::sa).size() / count + 1;
  const std::size_t group = is_blind ? kAllOnes
                                     : std::clamp<std::uint64_t>(kRankCacheBytes / 8 / spacing, 1,
                                                                 BinarySearch::kInFlight);

  std::atomic<std::uint64_t> done = 0;
  // A thread takes neighbouring buckets, so that two seldom read the same block of a file.
  const std::uint64_t buckets_per_task = divide_up(buckets_->count(), threads_ * kTasksPerThread);
  run_tasks(plan.threads(), divide_up(buckets_->count(), buckets_per_task), [&](TaskQueue& tasks) {
    OccurrenceRouter router(index, rules_, budget, ranks, kPageCaching, text_sweep);
    std::optional<BlindSearch> blind;
    if (is_blind) blind.emplace(index, rules_, router, budget, count);
    KeyBuckets::Reader reader(*buckets_, plan[kSortedLookups]);
    const std::function<void(std::span<Lookup>)> search = [&](std::span<Lookup> lookups) {
      if (blind) {
        blind->search(lookups);
      } else {
        router.search(lookups);
      }
      const std::uint64_t so_far = done += lookups.size();
      if (so_far % kLookupsPerReport < lookups.size()) progress(share(so_far, count));
    };
    while (const auto task = tasks.next()) {
      const std::size_t end = std::min((*task + 1) * buckets_per_task, buckets_->count());
      for (std::size_t bucket = *task * buckets_per_task; bucket < end; ++bucket) {
        reader.read(bucket, group, search);
      }
    }
    router.finish();
  });
}

}  // namespace exsa
