#include "search/lookup/lookups.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "extmem/memory_share.h"
#include "search/lookup/blind_search.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::size_t kMostWordsAtOnce = 8 * kKiB;
constexpr std::uint64_t kTasksPerThread = 16;
constexpr std::uint64_t kLookupsPerReport = 16 * kKiB;
constexpr Caching kPageCaching = Caching::random(256 * kKiB);
/// Of a thread's memory in step 2: for its blocks of errands, and its cache of the suffix array.
/// The sorted look-ups get what BlindSearch and OccurrenceRouter leave of the rest.
constexpr MemoryShare kErrandsShare{1, 16};
constexpr std::uint64_t kRankCacheBytes = 640 * kKiB;

/// What a BinarySearch with these caches and its router take.
constexpr std::uint64_t router_memory(std::uint64_t rank_cache_bytes) {
  return rank_cache_bytes / 4 * 5 + kPageCaching.bytes + OccurrenceRouter::kMemory + 64 * kKiB;
}

}  // namespace

Lookups::Lookups(IndexAccess& access, LookupRules rules)
    : access_(access),
      rules_(std::move(rules)),
      threads_(access.threads_with(kLeastThreadMemory + rules_.thread_memory)) {
  access.expect(rules_.expected);
  if (!access.sweeps()) return;
  const std::uint64_t memory = access.workspace().memory().available() / threads_;
  buckets_.emplace(access, rules_, subtract_or_zero(memory, rules_.thread_memory));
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
  const auto thread_share = [&] {
    return subtract_or_zero(workspace.memory().available() / threads_, rules_.thread_memory);
  };
  if (access_.text_fits()) {
    return search_buckets(access_.index(), false, nullptr, thread_share(), progress);
  }

  const bool is_blind =
      buckets_->has_only_short_keys() ||
      access_.provide_branches(buckets_->lookup_count(), part_of(progress, 0, 0.1));
  const std::uint64_t errand_memory = kErrandsShare.of(thread_share()) + 32 * kPageBytes;
  const std::uint64_t checker_memory =
      rules_.thread_memory + TextSweep::kReaderMemory + router_memory(kPageCaching.bytes);
  TextSweep text_sweep(access_.index(), workspace,
                       subtract_or_zero(workspace.memory().available(), threads_ * checker_memory),
                       errand_memory);
  search_buckets(access_.index(), is_blind, &text_sweep,
                 subtract_or_zero(thread_share(), errand_memory), part_of(progress, 0.1, 0.7));
  buckets_.reset();

  const auto check = [&](const StoredIndex& window, TextSweep::Reader& errands) {
    OccurrenceRouter router(window, rules_, workspace.memory(), kPageCaching, kPageCaching);
    router.check(errands);
    router.finish();
  };
  text_sweep.run(threads_, check, part_of(progress, 0.7, 1));
}

void Lookups::search_buckets(const StoredIndex& index, bool is_blind, TextSweep* text_sweep,
                             std::uint64_t memory, const Progress& progress) {
  MemoryBudget& budget = access_.workspace().memory();
  const std::uint64_t count = buckets_->lookup_count();
  const std::uint64_t for_lookups = subtract_or_zero(
      memory, router_memory(kRankCacheBytes) + (is_blind ? BlindSearch::kMemory : 0));
  // Counts seldom need the suffix array, however many there are.
  const std::uint64_t rank_reads = is_blind ? buckets_->reads_of_suffix_array() : count;
  const Caching ranks =
      Caching::ascending(kRankCacheBytes, index.file(Part::sa).size(), rank_reads);
  // Searches that advance in step must find their ranks in the cache together.
  const std::uint64_t spacing = index.file(Part::sa).size() / count + 1;
  const std::size_t group = is_blind ? kAllOnes
                                     : std::clamp<std::uint64_t>(kRankCacheBytes / 8 / spacing, 1,
                                                                 BinarySearch::kInFlight);

  std::atomic<std::uint64_t> done = 0;
  // A thread takes neighbouring buckets, so that two seldom read the same block of a file.
  const std::uint64_t buckets_per_task = divide_up(buckets_->count(), threads_ * kTasksPerThread);
  run_tasks(threads_, divide_up(buckets_->count(), buckets_per_task), [&](TaskQueue& tasks) {
    OccurrenceRouter router(index, rules_, budget, ranks, kPageCaching, text_sweep);
    std::optional<BlindSearch> blind;
    if (is_blind) blind.emplace(index, rules_, router, budget, count);
    KeyBuckets::Reader reader(*buckets_, for_lookups);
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
