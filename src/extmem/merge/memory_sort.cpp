#include "extmem/merge/memory_sort.h"

#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <functional>
#include <ips4o.hpp>

#include "extmem/merge/wide_integer.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// Small blocks keep ips4o's buffers, which lie outside the budget, near 256 KiB a thread.
using SmallBuffers = ips4o::Config<true, 16, 16, 512>;

/// On a processor without SSSE3, such as the default of many virtual machines, vqsort aborts for
/// 128-bit keys, and falls back to heapsort for others.
bool has_vector_sort() {
  static const bool has_it = (hwy::SupportedTargets() & ~(HWY_SCALAR | HWY_EMU128)) != 0;
  return has_it;
}

template <unsigned Words>
void sort_alone(std::span<WideInteger<Words>> items) {
  if constexpr (Words <= 2) {
    using Key = std::conditional_t<Words == 1, std::uint64_t, hwy::uint128_t>;
    if (has_vector_sort()) {
      return hwy::Sorter()(reinterpret_cast<Key*>(items.data()), items.size(),
                           hwy::SortAscending());
    }
  }
  ips4o::sort<SmallBuffers>(items.data(), items.data() + items.size(), std::less<>());
}

/// Moves about `share` of the items, the smallest, to the front, and returns their number.
template <class Item>
std::size_t split(std::span<Item> items, double share) {
  std::array<Item, 255> sample;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    sample[at] = items[at * items.size() / sample.size()];
  }
  const auto chosen = sample.begin() + static_cast<std::ptrdiff_t>(share * sample.size());
  std::nth_element(sample.begin(), chosen, sample.end());
  const Item pivot = *chosen;

  // Swapping every item costs less than mispredicting half of the branches.
  std::size_t smaller = 0;
  for (Item& slot : items) {
    const Item item = slot;
    slot = items[smaller];
    items[smaller] = item;
    smaller += item < pivot;
  }
  return smaller;
}

template <unsigned Words>
void sort_together(std::span<WideInteger<Words>> items, unsigned threads) {
  constexpr std::size_t kWorthSplitting = 1 << 15;
  if (threads == 1 || items.size() < kWorthSplitting) return sort_alone(items);

  const unsigned front_threads = threads / 2;
  const std::size_t front = split(items, static_cast<double>(front_threads) / threads);
  run_tasks(2, 2, [&](TaskQueue& halves) {
    while (const auto half = halves.next()) {
      if (*half == 0) sort_together(items.first(front), front_threads);
      if (*half == 1) sort_together(items.subspan(front), threads - front_threads);
    }
  });
}

template <unsigned Words>
void sort_words(void* data, std::size_t word_count, unsigned threads) {
  sort_together<Words>({static_cast<WideInteger<Words>*>(data), word_count / Words}, threads);
}

}  // namespace

void sort_in_memory(std::span<std::uint64_t> integers, unsigned words, unsigned threads) {
  constexpr std::array kSorts{sort_words<1>, sort_words<2>, sort_words<3>, sort_words<4>};
  kSorts.at(words - 1)(integers.data(), integers.size(), threads);
}

void sort_in_memory(std::span<Uint128> integers, unsigned threads) {
  sort_words<2>(integers.data(), 2 * integers.size(), threads);
}

}  // namespace exsa
