#include "search/reads/seed_search.h"

#include <algorithm>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

/// Candidates whose text is asked for before the first of them is checked.
constexpr std::uint64_t kCandidatesInFlight = 64;
/// From this many occurrences on, a few more look-ups cost less than checking them all.
constexpr std::uint64_t kRepeat = 32 * kKiB;
constexpr Span kEverywhere{0, kMostPositions};

}  // namespace

SeedSearch::SeedSearch(const StoredIndex& index, const SearchRules& rules, MemoryBudget& budget,
                       const Caching& ranks, const Caching& text)
    : shape_(index.shape()),
      rules_(rules),
      plan_(shape_, rules),
      search_(index, budget, ranks, text),
      text_in_memory_(index.file(Part::text).mapping() != nullptr),
      candidates_(budget, (kMemory - LeftmostSuffixes::kMemory) / sizeof(Position)),
      leftmost_(shape_, budget) {}

void SeedSearch::restrict_to(Span window) {
  search_.restrict_to(window);
  is_swept_ = true;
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
  SuffixArrayReader& suffixes = search_.suffix_array();
  for (const Span range : ranges_) suffixes.prefetch(range.begin);
  for (const Span range : ranges_) {
    for (Rank rank = range.begin; rank < std::min(range.end, range.begin + 4 * slack()); ++rank) {
      text().prefetch(suffixes[rank]);
    }
  }
}

void SeedSearch::collect(std::size_t seed_number, HitList& hits) {
  const Seed& seed = seeds_[seed_number];
  const Span range = ranges_[seed_number];
  if (seed.probe.length >= shape_.text_length || !hits.wants(Hit::at(seed.level, 0))) return;
  if (range.size() >= kRepeat) return collect_in_repeat(seed, range, hits);
  collect_part({seed, seed.level, kEverywhere}, range, range, hits);
}

/// Ties go to the leftmost. So once that many of the leftmost occurrences have as few mismatches as
/// the probe can have anywhere, all others are beaten unseen.
void SeedSearch::collect_in_repeat(Seed seed, Span range, HitList& hits) {
  // A seed that is searched apart from the others of its query cannot stop on their hits. It would
  // go through the whole repeat for hits of its own, so it stops on the best that it sees instead.
  seed.takes_all = is_swept_ && !rules_.count_only && rules_.keep < kRepeat;
  Scan scan{seed, std::max(seed.least_mismatches(), least_mismatches(seed.probe)), kEverywhere};
  if (!hits.wants(Hit::at(scan.least_mismatches, 0))) return;
  SuffixArrayReader& suffixes = search_.suffix_array();
  // If the repeat's unit is short, the first occurrences all lie within one length of the probe.
  constexpr std::uint64_t kFew = 32;
  const std::uint64_t needed = std::min(rules_.keep, kMostPositions) + kFew;
  for (const std::uint64_t count : {needed, needed + std::bit_ceil(2 * seed.probe.length)}) {
    if (count > LeftmostSuffixes::kMostCount || rules_.count_only) break;
    const LeftmostSuffixes::Found& leftmost =
        leftmost_.of(range, count, search_.window(), suffixes);
    const bool is_all = leftmost.positions.size() < count;
    if (!is_all) scan.places.end = subtract_or_zero(leftmost.others_from, seed.probe.length);
    for (const Position position : leftmost.positions) {
      if (is_candidate(scan, position, hits)) check(seed, position - seed.begin, hits);
    }
    scan.places = {scan.places.end, kEverywhere.end};
    if (is_all || !hits.wants(Hit::at(scan.least_mismatches, scan.places.begin))) {
      return;
    }
  }
  leftmost_.for_each_part(range, suffixes,
                          [&](Span part) { collect_part(scan, range, part, hits); });
}

/// Cuts the probe into parts that occur nowhere, each of which needs a mismatch.
unsigned SeedSearch::least_mismatches(const QueryProbe& probe) {
  if (rules_.mismatches == 0) return 0;
  unsigned count = 0;
  for (std::uint64_t done = 0; done < probe.length && count <= rules_.mismatches; ++count, ++done) {
    done += search_.longest_prefix({probe.words, done, probe.length - done});
    if (done == probe.length) break;
  }
  return count;
}

void SeedSearch::collect_part(const Scan& scan, Span range, Span part, HitList& hits) {
  const Span certain{std::max(part.begin, range.begin + slack()),
                     std::min(part.end, subtract_or_zero(range.end, slack()))};
  if (!scan.seed.is_whole_query() || certain.begin >= certain.end) {
    return check_all(scan, part, hits);
  }
  check_all(scan, {part.begin, certain.begin}, hits);
  check_all(scan, {certain.end, part.end}, hits);
  accept_all(scan, certain, hits);
}

/// Where a match from `start` on lies as users see it, which is elsewhere for the mirror half.
inline Hit SeedSearch::place_of(const QueryProbe& probe, Position start,
                                unsigned mismatches) const {
  const bool mirrored = start >= shape_.forward_length();
  return Hit::at(mismatches, shape_.forward_start(start, probe.length), mirrored || probe.reverse);
}

/// Whether the seed's occurrence at `position` could be a needed hit. No branch depends on it.
inline bool SeedSearch::is_candidate(const Scan& scan, Position position,
                                     const HitList& hits) const {
  const QueryProbe& probe = scan.seed.probe;
  const Position end = probe.forward_only ? shape_.forward_length() : shape_.text_length;
  const Position start = position - scan.seed.begin;
  const Hit at_best = place_of(probe, start, scan.least_mismatches);
  const bool is_in_window = search_.window().contains(position);
  const bool fits = start < subtract_or_zero(end, probe.length);
  const bool is_unseen = scan.places.contains(at_best.position());
  const bool is_needed = hits.wants(at_best);
  return (is_in_window & fits & is_unseen & is_needed) != 0;
}

void SeedSearch::accept_all(const Scan& scan, Span ranks, HitList& hits) {
  const bool all_count = search_.window().size() == shape_.text_length &&
                         !(scan.seed.probe.forward_only && shape_.both_strands);
  if (rules_.count_only && all_count) return hits.add_count(ranks.size());
  for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
    const Position position = search_.suffix_array()[rank];
    if (is_candidate(scan, position, hits)) hits.add(place_of(scan.seed.probe, position, 0));
  }
}

inline void SeedSearch::check(const Seed& seed, Position start, HitList& hits) {
  const std::uint64_t key_bits = high_bits(seed.size * seed.probe.letter_bits);
  if (((text().word(start + seed.begin) ^ seed.key[0]) & key_bits) != 0) return;
  const unsigned most = hits.most_mismatches();
  const unsigned mismatches = seed.probe.mismatches(text(), start, most);
  if (mismatches <= most) accept_if_valid(seed, start, mismatches, hits);
}

void SeedSearch::check_all(const Scan& scan, Span ranks, HitList& hits) {
  const std::uint64_t group = text_in_memory_ ? kCandidatesInFlight : candidates_.size();
  for (Rank rank = ranks.begin; rank < ranks.end;) {
    std::size_t count = 0;
    for (const Rank end = std::min(ranks.end, rank + group); rank < end; ++rank) {
      const Position position = search_.suffix_array()[rank];
      text().prefetch(position - scan.seed.begin);
      candidates_[count] = position - scan.seed.begin;
      count += is_candidate(scan, position, hits);
    }
    // Text that must be read from disk is visited in order, so that neighbours share a read.
    if (!text_in_memory_ && count > 1) sort_in_memory(candidates_.first(count));
    for (const Position start : candidates_.first(count)) check(scan.seed, start, hits);
  }
}

void SeedSearch::accept_if_valid(const Seed& seed, Position start, unsigned mismatches,
                                 HitList& hits) {
  const QueryProbe& probe = seed.probe;
  Hit hit = place_of(probe, start, mismatches);
  if (mismatches < seed.least_mismatches() || !hits.wants(hit)) return;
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
