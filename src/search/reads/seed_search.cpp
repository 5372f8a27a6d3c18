#include "search/reads/seed_search.h"

#include <algorithm>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

/// Candidates whose text is asked for before the first of them is checked.
constexpr std::uint64_t kCandidatesInFlight = 64;

}  // namespace

SeedSearch::SeedSearch(const StoredIndex& index, const SearchRules& rules, MemoryBudget& budget,
                       const Caching& ranks, const Caching& text)
    : shape_(index.shape()),
      rules_(rules),
      plan_(shape_, rules),
      search_(index, budget, ranks, text),
      text_in_memory_(index.file(Part::text).mapping() != nullptr),
      candidates_(budget, kMemory / sizeof(Position)) {}

void SeedSearch::restrict_to(Span window) {
  search_.restrict_to(window);
  text_in_memory_ = true;
}

/// In memory, checking a few candidates at once is faster than the last steps of a bisection.
std::uint64_t SeedSearch::slack() const { return text_in_memory_ ? 4 : 0; }

void SeedSearch::look_up(std::span<const Seed> seeds) {
  seeds_ = seeds;
  patterns_.resize(seeds.size());
  ranges_.resize(seeds.size());
  std::transform(seeds.begin(), seeds.end(), patterns_.begin(), std::mem_fn(&Seed::pattern));
  search_.find(patterns_, ranges_, slack());
  if (!text_in_memory_) return;
  for (const Span range : ranges_) {
    for (Rank rank = range.begin; rank < std::min(range.end, range.begin + 2 * slack()); ++rank) {
      text().prefetch(search_.suffix_array()[rank]);
    }
  }
}

void SeedSearch::collect(std::size_t seed_number, HitList& hits) {
  const Seed& seed = seeds_[seed_number];
  const Span range = ranges_[seed_number];
  if (seed.probe.length >= shape_.text_length || !hits.wants(Hit::at(seed.level, 0))) return;
  if (!seed.is_whole_query() || range.size() <= 2 * slack()) return check_all(seed, range, hits);
  const Span certain{range.begin + slack(), range.end - slack()};
  check_all(seed, {range.begin, certain.begin}, hits);
  check_all(seed, {certain.end, range.end}, hits);
  accept_all(seed, certain, hits);
}

/// Where a match from `start` on lies as users see it, which is elsewhere for the mirror half.
inline Hit SeedSearch::place_of(const QueryProbe& probe, Position start,
                                unsigned mismatches) const {
  const bool mirrored = start >= shape_.forward_length();
  return Hit::at(mismatches, mirrored ? shape_.text_length - 1 - start - probe.length : start,
                 mirrored || probe.reverse);
}

/// Visits where the probe would start, for each of these occurrences that could be a needed hit.
template <class Visitor>
void SeedSearch::for_each_candidate(const Seed& seed, Span ranks, const HitList& hits,
                                    Visitor visit) {
  const Span window = search_.window();
  const Position end = seed.probe.forward_only ? shape_.forward_length() : shape_.text_length;
  const Position starts = subtract_or_zero(end, seed.probe.length);
  for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
    const Position position = search_.suffix_array()[rank];
    const Position start = position - seed.begin;
    visit(start, window.contains(position) & (start < starts) &
                     hits.wants(place_of(seed.probe, start, seed.level)));
  }
}

void SeedSearch::accept_all(const Seed& seed, Span ranks, HitList& hits) {
  const bool all_count = search_.window().size() == shape_.text_length &&
                         !(seed.probe.forward_only && shape_.both_strands);
  if (rules_.count_only && all_count) return hits.add_count(ranks.size());
  for_each_candidate(seed, ranks, hits, [&](Position start, bool is_needed) {
    if (is_needed) hits.add(place_of(seed.probe, start, 0));
  });
}

void SeedSearch::check_all(const Seed& seed, Span ranks, HitList& hits) {
  const std::uint64_t group = text_in_memory_ ? kCandidatesInFlight : candidates_.size();
  const std::uint64_t key_bits = high_bits(seed.size * seed.probe.letter_bits);
  for (Rank rank = ranks.begin; rank < ranks.end; rank += group) {
    std::size_t count = 0;
    for_each_candidate(seed, {rank, std::min(ranks.end, rank + group)}, hits,
                       [&](Position start, bool is_needed) {
                         text().prefetch(start);
                         candidates_[count] = start;
                         count += is_needed;
                       });
    // Text that must be read from disk is visited in order, so that neighbours share a read.
    if (!text_in_memory_ && count > 1) sort_in_memory(candidates_.first(count));
    for (const Position start : candidates_.first(count)) {
      if (((text().word(start + seed.begin) ^ seed.key[0]) & key_bits) != 0) continue;
      const unsigned most = hits.most_mismatches();
      const unsigned mismatches = seed.probe.mismatches(text(), start, most);
      if (mismatches <= most) accept_if_valid(seed, start, mismatches, hits);
    }
  }
}

void SeedSearch::accept_if_valid(const Seed& seed, Position start, unsigned mismatches,
                                 HitList& hits) {
  const QueryProbe& probe = seed.probe;
  Hit hit = place_of(probe, start, mismatches);
  if (mismatches < seed.level || !hits.wants(hit)) return;
  const Hit found = probe.describe(text(), start, mismatches);
  if (!plan_.answers_for(seed, found) || text().next_break(start) < start + probe.length) return;
  if (rules_.each_place_once && hit.reverse() && probe.matches_reversed(text(), start)) return;
  if (start < shape_.forward_length()) return hits.add(found);
  for (unsigned number = 0; number < mismatches; ++number) {
    hit.set_mismatch(mismatches - 1 - number, probe.length - 1 - found.offset(number),
                     3 - found.text_code(number));
  }
  hits.add(hit);
}

}  // namespace exsa
