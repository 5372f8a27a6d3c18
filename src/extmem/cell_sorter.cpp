#include "extmem/cell_sorter.h"

#include <algorithm>
#include <array>

#include "extmem/item_source.h"
#include "extmem/memory_sort.h"

namespace exsa {
namespace {

/// Up to this many items are placed by counting the lesser ones, which mispredicts no jump.
constexpr std::size_t kFewItems = 12;

void place_by_counting(std::span<const Uint128> items, Uint128* sorted) {
  for (std::size_t at = 0; at < items.size(); ++at) {
    std::size_t place = 0;
    for (std::size_t other = 0; other < at; ++other) place += items[other] <= items[at];
    for (std::size_t other = at + 1; other < items.size(); ++other) {
      place += items[other] < items[at];
    }
    sorted[place] = items[at];
  }
}

/// Returns false if all items are equal.
EXSA_CPU_DISPATCH bool make_proxies(std::span<const Uint128> items, unsigned place_bits,
                                    std::uint32_t* __restrict proxies) {
  // Word by word, which becomes vector code.
  const std::byte* bytes = std::as_bytes(items).data();
  const auto first = load<std::array<std::uint64_t, 2>>(bytes);
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  for (std::size_t at = 0; at < items.size(); ++at) {
    low |= load<std::uint64_t>(bytes + 16 * at) ^ first[0];
    high |= load<std::uint64_t>(bytes + 16 * at + 8) ^ first[1];
  }
  const Uint128 differing = Uint128{high} << 64 | low;
  const std::uint64_t shift = subtract_or_zero(wide_bits_for(differing), 32 - place_bits);
  // The shift is split so that each item takes one load.
  const std::uint64_t first_byte = std::min<std::uint64_t>(shift / 8, 8);
  for (std::size_t at = 0; at < items.size(); ++at) {
    const auto leading = static_cast<std::uint32_t>(
        load<std::uint64_t>(bytes + first_byte + 16 * at) >> (shift - 8 * first_byte));
    proxies[at] = leading << place_bits | static_cast<std::uint32_t>(at);
  }
  return differing != 0;
}

void sort_by_proxies(std::span<Uint128> items, Uint128* sorted, std::uint32_t* proxies) {
  const std::size_t count = items.size();
  if (count <= kFewItems) return place_by_counting(items, sorted);
  const unsigned place_bits = bits_for(count - 1);
  if (!make_proxies(items, place_bits, proxies)) {
    std::ranges::copy(items, sorted);
    return;
  }
  sort_in_memory(std::span(proxies, count));
  const auto place_mask = static_cast<std::uint32_t>(low_bits(place_bits));
  for (std::size_t at = 0; at < count; ++at) sorted[at] = items[proxies[at] & place_mask];

  for (std::size_t end = 1; end < count; ++end) {
    if ((proxies[end] ^ proxies[end - 1]) > place_mask) continue;
    const std::size_t begin = end - 1;
    while (++end < count && (proxies[end] ^ proxies[begin]) <= place_mask) {
    }
    if (end - begin == 2) {
      const Uint128 first = sorted[begin];
      const Uint128 second = sorted[begin + 1];
      sorted[begin + (second < first)] = first;
      sorted[begin + (second >= first)] = second;
    } else {
      std::copy(sorted + begin, sorted + end, &items[begin]);
      sort_by_proxies(items.subspan(begin, end - begin), sorted + begin, proxies + begin);
    }
  }
}

}  // namespace

void CellSorter::append_sorted(std::span<Uint128> items) {
  sort_by_proxies(items, &batch_[filled_], proxies_.data());
  filled_ += items.size();
}

}  // namespace exsa
