#include "search/mems/sweeper.h"

#include <algorithm>
#include <atomic>

namespace exsa {
namespace {

/// Caches get at most a third of the memory, as the size of a batch matters more than threads.
unsigned affordable(unsigned threads, const MemoryBudget& budget) {
  return static_cast<unsigned>(
      std::clamp<std::uint64_t>(budget.available() / (6 * kMiB), 1, threads));
}

}  // namespace

Sweeper::Sweeper(const Reference& reference, const PackedText& query, std::uint64_t shortest,
                 unsigned threads, MemoryBudget& budget)
    : reference_(reference), threads_(affordable(threads, budget)) {
  for (const Grain grain : {Grain::pages, Grain::blocks, Grain::long_stretches}) {
    // A sweep of the index visits the query in no order.
    const Grain of_query = grain == Grain::blocks ? Grain::pages : grain;
    for (unsigned thread = 0; thread < threads_; ++thread) {
      probers_.emplace_back(reference, query, shortest, budget, caching(grain), caching(of_query));
    }
  }
}

Caching Sweeper::caching(Grain grain) {
  if (grain == Grain::long_stretches) return Caching::window(0);
  return {.bytes = 128 * kKiB, .block_bytes = grain == Grain::pages ? kPageBytes : 32 * kKiB};
}

Sweeper::Grain Sweeper::grain_for(Part part, std::uint64_t reads) const {
  return reads * 3 * kPageBytes > reference_.index().file(part).size() ? Grain::blocks
                                                                       : Grain::pages;
}

Sweeper::Grain Sweeper::grain_for(Part part, std::span<const std::uint64_t> keys) const {
  if (keys.size() < 256) return Grain::pages;
  const IndexShape& shape = reference_.index().shape();
  const std::uint64_t places = part == Part::prefixes ? ReadKey::place(kAllOnes)
                               : part == Part::sa     ? shape.suffix_count
                                                      : shape.text_length;
  const std::uint64_t covered = ReadKey::place(keys.back()) - ReadKey::place(keys.front()) + 1;
  return grain_for(part, keys.size() * std::clamp<std::uint64_t>(places / covered, 1, kMiB));
}

void Sweeper::run(std::uint64_t tasks, Grain grain,
                  const std::function<void(Prober&, TaskQueue&)>& worker) {
  std::atomic<std::size_t> next = static_cast<std::size_t>(grain) * threads_;
  run_tasks(threads_, tasks, [&](TaskQueue& queue) { worker(probers_[next++], queue); });
}

void Sweeper::for_each_slice(std::size_t count, Grain grain,
                             const std::function<void(Prober&, Span)>& visit) {
  const std::uint64_t size = grain == Grain::long_stretches ? 1 : 2048;
  run(divide_up(count, size), grain, [&](Prober& prober, TaskQueue& slices) {
    while (const auto slice = slices.next()) {
      visit(prober, {*slice * size, std::min(count, (*slice + 1) * size)});
    }
  });
}

}  // namespace exsa
