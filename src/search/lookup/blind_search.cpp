#include "search/lookup/blind_search.h"

#include <algorithm>
#include <cstring>

namespace exsa {
namespace {

constexpr std::uint64_t kLcpCacheBytes = 560 * kKiB;
constexpr std::uint64_t kBranchCacheBytes = 420 * kKiB;
constexpr std::uint64_t kCachedPages = 32 * kKiB;
static_assert(kLcpCacheBytes + kBranchCacheBytes + kCachedPages * sizeof(std::uint64_t) <=
              BlindSearch::kMemory);

unsigned least_of(std::span<const std::uint8_t> bytes) {
  std::uint8_t least = kLargeLcp;
  for (const std::uint8_t byte : bytes) least = std::min(least, byte);
  return least;
}

bool is_whole_page(Rank rank, Rank end) {
  return rank % kPageBytes == 0 && rank + kPageBytes <= end;
}

bool wants_longest(const Lookup& lookup) { return lookup.want == Want::longest; }

}  // namespace

BlindSearch::BlindSearch(const StoredIndex& index, const LookupRules& rules,
                         OccurrenceRouter& router, MemoryBudget& budget, std::uint64_t lookup_count)
    : rules_(rules),
      router_(router),
      table_(router.binary_search().prefix_table()),
      suffixes_(router.binary_search().visible_suffixes()),
      letter_bits_(index.codes().bits()),
      lcp_(index.file(Part::lcp), budget,
           Caching::ascending(kLcpCacheBytes, index.file(Part::lcp).size(), lookup_count)),
      page_minima_(budget, kCachedPages) {
  if (!index.has(Part::branches)) return;
  branches_.emplace(
      index, budget,
      Caching::ascending(kBranchCacheBytes, index.file(Part::branches).size(), lookup_count));
}

void BlindSearch::search(std::span<Lookup> lookups) {
  const auto slots_of = [this](const Lookup& lookup) {
    return table_.slots(lookup.key().word(0, letter_bits_), lookup.key_length);
  };
  while (!lookups.empty()) {
    if (table_.covers(lookups[0].key_length)) {
      search_short_key(lookups[0]);
      lookups = lookups.subspan(1);
      continue;
    }
    const Span slot = slots_of(lookups[0]);
    std::size_t count = 1;
    while (count < lookups.size() && !table_.covers(lookups[count].key_length) &&
           slots_of(lookups[count]) == slot) {
      ++count;
    }
    if (const Span ranks = table_.ranks(slot); has_visible(ranks)) {
      descend(lookups.first(count), ranks);
    } else {
      const std::uint64_t letters =
          divide_up(router_.binary_search().shape().prefix_bits, letter_bits_);
      for (const Lookup& lookup : lookups.first(count)) {
        if (wants_longest(lookup)) search_fewer_letters(lookup, letters - 1);
      }
    }
    lookups = lookups.subspan(count);
  }
}

/// The table gives its ranks, but if it ends in code zero, some shorter suffixes may come first.
void BlindSearch::search_short_key(Lookup& lookup) {
  if (wants_longest(lookup)) return search_fewer_letters(lookup, lookup.key_length);
  const PackedPattern key = lookup.key();
  Span ranks = table_.ranks(table_.slots(key.word(0, letter_bits_), key.length));
  const bool may_be_padded = key.length > 0 && letter_at(lookup, key.length - 1) == 0;
  while (may_be_padded && ranks.size() > 1 &&
         lcp_.get<std::uint8_t>(ranks.begin + 1) < key.length) {
    ++ranks.begin;
  }
  router_.send_range({&lookup, 1}, ranks, !may_be_padded || ranks.size() > 1);
}

/// For a longest match of at most `letters`, which the table covers.
void BlindSearch::search_fewer_letters(const Lookup& lookup, std::uint64_t letters) {
  for (; letters >= rules_.shortest; --letters) {
    const Span ranks = table_.ranks(table_.slots(lookup.key().word(0, letter_bits_), letters));
    if (!has_visible(ranks)) continue;
    // The padded suffixes come first, so one from the middle is seldom among them.
    auto entry = suffixes_.next(ranks.begin + ranks.size() / 2, ranks.end);
    if (entry.rank >= ranks.end) entry = suffixes_.next(ranks.begin, ranks.end);
    return send_longest({&lookup, 1}, entry, letters);
  }
}

inline unsigned BlindSearch::letter_at(const Lookup& lookup, std::uint64_t offset) const {
  return static_cast<unsigned>(lookup.key().word(offset, letter_bits_) >> (64 - letter_bits_));
}

bool BlindSearch::has_visible(Span ranks) {
  if (!suffixes_.hides_some()) return ranks.size() > 0;
  return suffixes_.next(ranks.begin, ranks.end).rank < ranks.end;
}

void BlindSearch::descend(std::span<Lookup> lookups, Span ranks) {
  while (ranks.size() > 1) {
    const unsigned depth = least_lcp({ranks.begin + 1, ranks.end});
    settle(split_off(lookups, [&](const Lookup& lookup) { return lookup.key_length <= depth; }),
           ranks);
    if (lookups.empty()) return;

    const Span first_part{ranks.begin, first_with_lcp(depth, {ranks.begin + 1, ranks.end})};
    for (Span part = first_part; part.end < ranks.end && !lookups.empty();) {
      part = {part.end, first_with_lcp(depth, {part.end + 1, ranks.end})};
      // Suffixes that end at this depth have branch zero too, and come before the letter zero.
      const unsigned letter = (*branches_)[part.begin];
      if (letter == 0 && part.end < ranks.end && (*branches_)[part.end] == 0) continue;
      std::span followers = split_off(
          lookups, [&](const Lookup& lookup) { return letter_at(lookup, depth) == letter; });
      if (followers.empty()) continue;
      if (has_visible(part)) {
        descend(followers, part);
      } else {
        settle(split_off(followers, wants_longest), ranks);
      }
    }
    // No branch tells the letter of the first part. So it takes every key that is left and whose
    // letter is less than the second part's.
    const unsigned second_letter = (*branches_)[first_part.end];
    lookups = split_off(lookups, [&](const Lookup& lookup) {
      return wants_longest(lookup) || letter_at(lookup, depth) < second_letter;
    });
    if (lookups.empty()) return;
    if (!has_visible(first_part)) return settle(split_off(lookups, wants_longest), ranks);
    ranks = first_part;
  }
  settle(lookups, ranks);
}

void BlindSearch::settle(std::span<Lookup> lookups, Span ranks) {
  if (const std::span longest = split_off(lookups, wants_longest); !longest.empty()) {
    send_longest(longest, suffixes_.next(ranks.begin, ranks.end), table_.letters());
  }
  if (!lookups.empty()) router_.send_range(lookups, ranks, false);
}

void BlindSearch::send_longest(std::span<const Lookup> lookups, VisibleSuffixes::Entry entry,
                               std::uint64_t assured) {
  auto repeated = lcp_.get<std::uint8_t>(entry.rank);
  if (entry.rank + 1 < lcp_.size()) {
    repeated = std::max(repeated, lcp_.get<std::uint8_t>(entry.rank + 1));
  }
  router_.send_longest(lookups, {entry.position, static_cast<std::uint8_t>(assured), repeated});
}

/// As far as `end`, or the end of the page.
inline std::span<const std::uint8_t> BlindSearch::lcp_bytes(Rank rank, Rank end) {
  return {reinterpret_cast<const std::uint8_t*>(lcp_.at(rank)),
          std::min<std::uint64_t>(end, round_up(rank + 1, kPageBytes)) - rank};
}

unsigned BlindSearch::least_lcp(Span ranks) {
  unsigned least = kLargeLcp;
  for (Rank rank = ranks.begin; rank < ranks.end; rank = round_up(rank + 1, kPageBytes)) {
    least = std::min(least, is_whole_page(rank, ranks.end) ? least_lcp_of_page(rank / kPageBytes)
                                                           : least_of(lcp_bytes(rank, ranks.end)));
  }
  return least;
}

Rank BlindSearch::first_with_lcp(unsigned least, Span ranks) {
  for (Rank rank = ranks.begin; rank < ranks.end; rank = round_up(rank + 1, kPageBytes)) {
    if (is_whole_page(rank, ranks.end) && least_lcp_of_page(rank / kPageBytes) > least) continue;
    const std::span bytes = lcp_bytes(rank, ranks.end);
    if (const void* found = std::memchr(bytes.data(), static_cast<int>(least), bytes.size())) {
      return rank + (static_cast<const std::uint8_t*>(found) - bytes.data());
    }
  }
  return ranks.end;
}

unsigned BlindSearch::least_lcp_of_page(std::uint64_t page) {
  std::uint64_t& cached = page_minima_[page % kCachedPages];
  if (cached >> 8 != page + 1) {
    cached = (page + 1) << 8 | least_of(lcp_bytes(page * kPageBytes, kAllOnes));
  }
  return cached & low_bits(8);
}

}  // namespace exsa
