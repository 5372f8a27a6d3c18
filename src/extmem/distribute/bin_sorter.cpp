#include "extmem/distribute/bin_sorter.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "extmem/distribute/item_source.h"

namespace exsa {
namespace {

/// Up to this many items are compared whole, and up to the next number by 31 bits.
constexpr std::size_t kFewItems = 5;
constexpr std::size_t kLargestGroup = 64;
constexpr unsigned kMostDigitBits = 9;

/// An item in one vector register, which moves in one instruction.
using ItemLanes = std::uint64_t __attribute__((vector_size(16), may_alias));
using ProxyLanes = std::int32_t __attribute__((vector_size(32)));

void copy_item(const Uint128& from, Uint128& to) {
  reinterpret_cast<ItemLanes&>(to) = reinterpret_cast<const ItemLanes&>(from);
}

/// Reads the leading bits of those in which some items differ, with one load for each item.
class LeadingBits {
 public:
  LeadingBits(std::span<const Uint128> items, unsigned count) : mask_(low_bits(count)) {
    const auto* const lanes = reinterpret_cast<const ItemLanes*>(items.data());
    ItemLanes differing{};
    for (std::size_t at = 0; at < items.size(); ++at) differing |= lanes[at] ^ lanes[0];
    are_all_equal_ = (differing[0] | differing[1]) == 0;
    const std::uint64_t shift =
        subtract_or_zero(wide_bits_for(Uint128{differing[1]} << 64 | differing[0]), count);
    const std::uint64_t first_byte = std::min<std::uint64_t>(shift / 8, 8);
    bytes_ = std::as_bytes(items).data() + first_byte;
    shift_ = shift - 8 * first_byte;
  }

  bool are_all_equal() const { return are_all_equal_; }
  std::uint64_t operator[](std::size_t at) const {
    return load<std::uint64_t>(bytes_ + at * sizeof(Uint128)) >> shift_ & mask_;
  }

 private:
  const std::byte* bytes_;
  std::uint64_t shift_;
  std::uint64_t mask_;
  bool are_all_equal_;
};

/// Items that are left to sort among themselves. They begin where the last such ones end.
struct Groups {
  std::array<std::uint16_t, 1 << kMostDigitBits> ends;
  std::size_t count;
};

/// Leaves no groups if all items are equal.
EXSA_CPU_DISPATCH void split_by_digit(std::span<const Uint128> items, Uint128* split,
                                      Groups& groups) {
  // About six items have each digit, and neighbouring digits are joined up to a group.
  const unsigned bits = std::min(bits_for(items.size()) - 3, kMostDigitBits);
  const LeadingBits digit(items, bits);
  std::array<std::uint16_t, 1 << kMostDigitBits> places;
  std::fill_n(places.begin(), 1 << bits, 0);
  for (std::size_t at = 0; at < items.size(); ++at) ++places[digit[at]];

  std::size_t count = 0;
  std::size_t total = 0;
  std::size_t group_begin = 0;
  for (std::uint16_t& place : std::span(places).first(1 << bits)) {
    const std::size_t end = total + place;
    const bool ends_group = (end - group_begin > BinSorter::kGroupItems) & (total > group_begin);
    groups.ends[count] = place = static_cast<std::uint16_t>(total);
    count += ends_group;
    group_begin = ends_group ? total : group_begin;
    total = end;
  }
  groups.ends[count] = static_cast<std::uint16_t>(total);
  groups.count = digit.are_all_equal() ? 0 : count + 1;
  for (std::size_t at = 0; at < items.size(); ++at)
    copy_item(items[at], split[places[digit[at]]++]);
}

/// Where items tie, and how many at each such place.
struct Ties {
  std::array<std::uint8_t, kLargestGroup> places;
  std::array<std::uint8_t, kLargestGroup> sizes;
  std::size_t count;
};

EXSA_CPU_DISPATCH void place_by_proxies(std::span<const Uint128> items, Uint128* sorted,
                                        Ties& ties) {
  constexpr std::size_t kLanes = sizeof(ProxyLanes) / sizeof(std::int32_t);
  const LeadingBits leading(items, 31);
  std::array<std::int32_t, kLargestGroup> proxies;
  // Whole vectors are read. Clearing all of the array would take a slow string instruction.
  std::fill_n(&proxies[round_down((items.size() - 1) % kLargestGroup, 2 * kLanes)], 2 * kLanes, 0);
  for (std::size_t at = 0; at < items.size(); ++at)
    proxies[at] = static_cast<std::int32_t>(leading[at]);

  std::array<std::int32_t, kLargestGroup> lesser;
  for (std::size_t first = 0; first < items.size(); first += 2 * kLanes) {
    ProxyLanes front;
    ProxyLanes back;
    std::memcpy(&front, &proxies[first], sizeof front);
    std::memcpy(&back, &proxies[first + kLanes], sizeof back);
    ProxyLanes front_counts{};
    ProxyLanes back_counts{};
    for (const std::int32_t other : std::span(proxies).first(items.size())) {
      front_counts -= front > other;  // True is -1.
      back_counts -= back > other;
    }
    std::memcpy(&lesser[first], &front_counts, sizeof front);
    std::memcpy(&lesser[first + kLanes], &back_counts, sizeof back);
  }

  ties.sizes = {};
  std::size_t count = 0;
  for (std::size_t at = 0; at < items.size(); ++at) {
    const std::size_t place = lesser[at];
    const std::size_t equal_before = ties.sizes[place]++;
    copy_item(items[at], sorted[place + equal_before]);
    ties.places[count] = static_cast<std::uint8_t>(place);
    count += equal_before == 1;
  }
  ties.count = leading.are_all_equal() ? 0 : count;
}

void sort_few(std::span<const Uint128> items, Uint128* sorted) {
  for (std::size_t at = 0; at < items.size(); ++at) {
    std::size_t place = 0;
    // Of equal items, the earlier counts as the lesser.
    for (std::size_t other = 0; other < items.size(); ++other) {
      place += items[other] < items[at] + (other < at);
    }
    sorted[place] = items[at];
  }
}

/// Both `items` and as much of `spare` are overwritten.
void sort_set(std::span<Uint128> items, Uint128* sorted, Uint128* spare) {
  if (items.size() <= kFewItems) return sort_few(items, sorted);
  if (items.size() > kLargestGroup) {
    Groups groups;
    split_by_digit(items, spare, groups);
    if (groups.count == 0) std::ranges::copy(items, sorted);
    std::size_t begin = 0;
    for (const std::size_t end : std::span(groups.ends).first(groups.count)) {
      sort_set({spare + begin, spare + end}, sorted + begin, items.data() + begin);
      begin = end;
    }
    return;
  }
  Ties ties;
  place_by_proxies(items, sorted, ties);
  for (const std::size_t place : std::span(ties.places).first(ties.count)) {
    Uint128* const tied = sorted + place;
    if (ties.sizes[place] == 2) {
      const std::array pair{tied[0], tied[1]};
      tied[pair[1] < pair[0]] = pair[0];
      tied[pair[1] >= pair[0]] = pair[1];
    } else {
      std::copy_n(tied, ties.sizes[place], items.begin());
      sort_set(items.first(ties.sizes[place]), tied, spare);
    }
  }
}

}  // namespace

void BinSorter::append_sorted(std::span<Uint128> items) {
  sort_set(items, &batch_[filled_], spare_.data());
  filled_ += items.size();
}

}  // namespace exsa
