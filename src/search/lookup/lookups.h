#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "extmem/memory/plan.h"
#include "index/access/index_access.h"
#include "search/lookup/key_buckets.h"
#include "search/lookup/occurrence_router.h"

namespace exsa {

/// One round of any number of look-ups, by the route that IndexAccess has chosen. The answers are
/// the same on every route, but for which occurrence Want::longest gets.
///
///     Lookups lookups(access, rules);
///     run_tasks(lookups.threads(), count, [&](TaskQueue& tasks) {
///       Lookups::Asker asker(lookups);
///       while (const auto task = tasks.next()) asker.ask(lookup_for(*task));
///       asker.finish();
///     });
///     lookups.finish(progress);
///
/// With single pages or mapping, each asking thread has its answers at once, by BinarySearch.
/// A sweep has three steps, and so never goes back and forth between the files:
///
/// 1. The look-ups are sorted by their keys, on the scratch disks (KeyBuckets).
/// 2. One pass over the arrays finds the only suffixes that each key can match (BlindSearch).
/// 3. One pass over the text tells whether it does (TextSweep), and the visitor hears of it.
///
/// If the text fits in memory, step 2 is a BinarySearch, and step 3 is not needed.
///
/// I/O:    A sweep reads the index once, or only the pages that it needs if look-ups are few. It
///         writes and reads each look-up twice, and 8 bytes for each occurrence.
/// Memory: What the budget has left when `finish` is called, so set sorters up before.
class Lookups {
 public:
  /// What a thread needs at least, beside LookupRules::thread_memory.
  static constexpr MemoryNeed kThreadNeed = thread_need("the buffers of a sweep", 4 * kMiB);

  /// One thread's way in.
  class Asker {
   public:
    explicit Asker(Lookups& lookups);

    /// Copies the look-up.
    void ask(const Lookup& lookup);
    void finish();

   private:
    void answer_pending();

    std::optional<KeyBuckets::Writer> writer_;
    std::optional<OccurrenceRouter> router_;
    Buffer<std::uint64_t> words_;
    std::size_t used_words_ = 0;
    std::vector<Lookup> pending_;
  };

  Lookups(IndexAccess& access, LookupRules rules);

  /// How many threads may ask.
  unsigned threads() const { return threads_; }
  /// The most words that a look-up may have on this route.
  std::size_t most_words() const;
  /// Gives all the answers that are still due.
  void finish(const Progress& progress);

 private:
  void search_buckets(const MemoryPlan& plan, bool is_blind, TextSweep* text_sweep,
                      const Progress& progress);

  IndexAccess& access_;
  LookupRules rules_;
  unsigned threads_;
  std::optional<KeyBuckets> buckets_;
};

}  // namespace exsa
