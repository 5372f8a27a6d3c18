#include "search/lookup/occurrence_router.h"

#include <algorithm>
#include <array>

namespace exsa {
namespace {

/// Reading a page of text to rule out a key costs less than storing this many positions.
constexpr std::uint64_t kWorthChecking = 2048;

bool has_note(Want want) { return want != Want::positions && want != Want::contexts; }

}  // namespace

OccurrenceRouter::OccurrenceRouter(const StoredIndex& index, const LookupRules& rules,
                                   MemoryBudget& budget, const Caching& ranks, const Caching& text,
                                   TextSweep* text_sweep)
    : rules_(rules),
      search_(index, budget, ranks, text, rules.only),
      visitor_(rules.make_visitor(search_)),
      positions_(budget, TextSweep::kMostRequestPositions),
      words_(budget, TextSweep::kMostRequestWords) {
  if (text_sweep != nullptr) requests_.emplace(*text_sweep);
}

void OccurrenceRouter::search(std::span<Lookup> lookups) {
  const std::span longest =
      split_off(lookups, [](const Lookup& lookup) { return lookup.want == Want::longest; });
  if (!longest.empty()) search_longest(longest);
  if (lookups.empty()) return;

  std::array<PackedPattern, BinarySearch::kInFlight> keys;
  std::array<Span, BinarySearch::kInFlight> ranges;
  std::ranges::transform(lookups, keys.begin(), &Lookup::key);
  search_.find<PackedPattern>({keys.data(), lookups.size()}, ranges);
  for (std::size_t at = 0; at < lookups.size();) {
    std::size_t count = 1;
    while (at + count < lookups.size() && ranges[at + count] == ranges[at]) ++count;
    send_range(lookups.subspan(at, count), ranges[at], true);
    at += count;
  }
}

void OccurrenceRouter::search_longest(std::span<const Lookup> lookups) {
  std::array<PackedPattern, BinarySearch::kInFlight> keys;
  std::array<LongestMatch, BinarySearch::kInFlight> matches;
  std::ranges::transform(lookups, keys.begin(), &Lookup::key);
  search_.find_longest<PackedPattern>({keys.data(), lookups.size()}, matches, rules_.shortest);
  for (std::size_t at = 0; at < lookups.size(); ++at) {
    visit_longest(lookups[at], matches[at], {});
  }
}

void OccurrenceRouter::send_range(std::span<Lookup> lookups, Span ranks, bool is_certain) {
  if (ranks.size() == 0) return;
  if (!is_certain && ranks.size() >= kWorthChecking) {
    const Position position = search_.suffix_array()[ranks.begin];
    lookups = split_off(lookups, [&](const Lookup& lookup) {
      return search_.shared_letters(position, lookup.key()) == lookup.key_length;
    });
    is_certain = true;
  }
  while (!lookups.empty()) {
    const std::span alike = split_off(
        lookups, [want = lookups[0].want](const Lookup& lookup) { return lookup.want == want; });
    send_wanted(alike, ranks, is_certain);
  }
}

void OccurrenceRouter::send_wanted(std::span<Lookup> lookups, Span ranks, bool is_certain) {
  const auto note_of = [](std::uint64_t count) { return Note{.count = count & low_bits(48)}; };
  if (lookups[0].want == Want::count) {
    const std::uint64_t count = search_.visible_suffixes().count(ranks, rules_.most);
    if (!is_certain) positions_[0] = search_.suffix_array()[ranks.begin];
    if (count > 0) send(lookups, 1, note_of(count), is_certain);
  } else if (lookups[0].want == Want::sample) {
    std::size_t size = 0;
    for_each_sampled_rank(ranks, std::min(rules_.most, positions_.size()), rules_.sample_size,
                          [&](Rank rank) { positions_[size++] = search_.suffix_array()[rank]; });
    send(lookups, size, note_of(ranks.size()), is_certain);
  } else {
    if (ranks.size() >= LookupVisitor::kFrequent) {
      lookups = split_off(
          lookups, [&](const Lookup& lookup) { return !visitor_->take_ranks(lookup, ranks); });
    }
    if (!lookups.empty()) send_all(lookups, ranks, is_certain);
  }
}

void OccurrenceRouter::send_all(std::span<const Lookup> lookups, Span ranks, bool is_certain) {
  VisibleSuffixes& suffixes = search_.visible_suffixes();
  std::size_t count = 0;
  for (auto entry = suffixes.next(ranks.begin, ranks.end); entry.rank < ranks.end;
       entry = suffixes.next(entry.rank + 1, ranks.end)) {
    positions_[count++] = entry.position;
    if (count == positions_.size()) send(lookups, std::exchange(count, 0), {}, is_certain);
  }
  if (count > 0) send(lookups, count, {}, is_certain);
}

void OccurrenceRouter::send_longest(std::span<const Lookup> lookups, const BestSuffix& suffix) {
  positions_[0] = suffix.position;
  send(lookups, 1, {.assured = suffix.assured, .repeated = suffix.repeated}, false);
}

void OccurrenceRouter::send(std::span<const Lookup> lookups, std::size_t count, Note note,
                            bool is_certain) {
  const std::span positions = positions_.first(count);
  const bool needs_text = lookups[0].want == Want::contexts || lookups[0].want == Want::sample;
  if (is_certain && !(needs_text && requests_)) {
    for (const Lookup& lookup : lookups) visitor_->visit(lookup, {positions, note.count});
    return;
  }
  const std::size_t note_words = has_note(lookups[0].want) ? 1 : 0;
  std::size_t used = 0;
  const auto push = [&] {
    if (note_words > 0) words_[used++] = std::bit_cast<std::uint64_t>(note);
    requests_->push(positions, words_.first(std::exchange(used, 0)));
  };
  for (const Lookup& lookup : lookups) {
    if (used + 1 + lookup.words.size() + note_words > words_.size()) push();
    words_[used++] = lookup.head();
    for (const std::uint64_t word : lookup.words) words_[used++] = word;
  }
  push();
}

/// The suffixes of a request share as many letters as its keys have, so one stands for all.
void OccurrenceRouter::check(TextSweep::Reader& requests) {
  requests.for_each(search_.text(), [this](const TextSweep::Request& request) {
    const std::size_t note_words = has_note(Lookup::at(request.words.data()).want) ? 1 : 0;
    const Note note = note_words > 0 ? std::bit_cast<Note>(request.words.back()) : Note{};
    for (std::size_t used = 0; used + note_words < request.words.size();) {
      const Lookup lookup = Lookup::at(&request.words[used]);
      used += 1 + lookup.words.size();
      if (lookup.want == Want::longest) {
        check_longest(lookup, request.positions[0], note);
      } else if (search_.shared_letters(request.positions[0], lookup.key()) == lookup.key_length) {
        visitor_->visit(lookup, {request.positions, note.count});
      }
    }
  });
}

void OccurrenceRouter::check_longest(const Lookup& lookup, Position position, Note note) {
  const std::uint64_t length = search_.shared_letters(position, lookup.key());
  if (length < note.assured) {
    // The suffix ends early, and only its padding put it in the key's slot. That is rare.
    return visit_longest(lookup, search_.find_longest(lookup.key()), {});
  }
  if (length > note.repeated) {
    return visit_longest(lookup, {length, position},
                         {.copies = Copies::one, .unique_length = note.repeated + 1UL});
  }
  // The LCP array shows a second copy, but if the mirror strand is hidden that may not count.
  visit_longest(lookup, {length, position},
                {.copies = rules_.only == nullptr ? Copies::several : Copies::unknown});
}

void OccurrenceRouter::visit_longest(const Lookup& lookup, const LongestMatch& match, Found found) {
  if (match.length < rules_.shortest) return;
  const std::uint64_t position = match.position;
  found.positions = {&position, 1};
  found.length = match.length;
  visitor_->visit(lookup, found);
}

void OccurrenceRouter::finish() {
  if (requests_) requests_->finish();
  visitor_->finish();
}

}  // namespace exsa
