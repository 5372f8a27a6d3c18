#include "search/hits/seed_search.h"

#include <algorithm>

#include "extmem/merge/memory_sort.h"

namespace exsa {
namespace {

/// Candidates whose text is asked for before the first of them is checked.
constexpr std::uint64_t kCandidatesInFlight = 64;
constexpr std::uint64_t kManyOccurrences = 512;
constexpr Span kEverywhere{0, kMostPositions};

}  // namespace

SeedSearch::SeedSearch(BinarySearch& search, const SearchRules& rules, MemoryBudget& budget)
    : shape_(search.shape()),
      rules_(rules),
      plan_(shape_, rules),
      search_(search),
      candidates_(budget, (kMemory - LeftmostSuffixes::kMemory) / sizeof(Position)),
      leftmost_(shape_, budget) {}

void SeedSearch::look_up(std::span<const Seed> seeds) {
  seeds_ = seeds;
  bounded_ = nullptr;
  patterns_.resize(seeds.size());
  ranges_.resize(seeds.size());
  std::transform(seeds.begin(), seeds.end(), patterns_.begin(), std::mem_fn(&Seed::pattern));
  // In memory, checking a few candidates at once is faster than the last steps of a bisection.
  slack_ = text().is_mapped() ? 4 : 0;
  search_.find<PackedPattern>(patterns_, ranges_, slack_);
  if (slack_ == 0) return;
  SuffixArrayReader& suffixes = search_.suffix_array();
  for (const Span range : ranges_) suffixes.prefetch(range.begin);
  for (const Span range : ranges_) {
    for (Rank rank = range.begin; rank < std::min(range.end, range.begin + 4 * slack_); ++rank) {
      text().prefetch(suffixes[rank]);
    }
  }
}

void SeedSearch::collect(std::size_t seed_number, HitList& hits) {
  const Seed& seed = seeds_[seed_number];
  const Span range = ranges_[seed_number];
  if (seed.query.length >= shape_.text_length || !hits.wants(Hit::at(seed.level, 0))) return;
  // The reads of a microsatellite share a few seeds, so their leftmost occurrences are soon known.
  const bool recurs = seed.query.is_all_repeat || plan_.is_whole_query(seed);
  const bool is_repeat =
      range.size() >= (recurs && rules_.keep < kManyOccurrences && !rules_.count_only
                           ? kManyOccurrences
                           : LookupVisitor::kFrequent);
  if (is_repeat) return collect_in_repeat(seed, range, hits);
  collect_part({seed, seed.level, kEverywhere}, range, range, hits);
}

void SeedSearch::collect(const Seed& seed, std::span<const std::uint64_t> positions,
                         HitList& hits) {
  const Scan scan{seed, seed.level, kEverywhere};
  if (!plan_.is_whole_query(seed)) return check_all(scan, positions, {0, positions.size()}, hits);
  for (const Position position : positions) {
    if (is_candidate(scan, position, hits)) hits.add(place_of(seed.query, position, 0));
  }
}

void SeedSearch::collect(Seed seed, Span ranks, HitList& hits) {
  // In a sweep, each seed is checked without its query's other seeds, so their hits cannot end its
  // scan early. It therefore takes every hit that it sees, not only those that it answers for, and
  // stops once it has the best.
  seed.takes_all = !rules_.count_only && rules_.keep < LookupVisitor::kFrequent;
  bounded_ = nullptr;
  collect_in_repeat(seed, ranks, hits);
}

/// Among hits with equally many mismatches, the leftmost are wanted. Say that two are, and that no
/// hit can have fewer than one mismatch. If the leftmost occurrences give two hits with one
/// mismatch each, no other occurrence can displace them, and none needs to be checked.
void SeedSearch::collect_in_repeat(const Seed& seed, Span range, HitList& hits) {
  Scan scan{seed, std::max(seed.least_mismatches(), least_mismatches(seed.query)), kEverywhere};
  if (!hits.wants(Hit::at(scan.least_mismatches, 0))) return;
  SuffixArrayReader& suffixes = search_.suffix_array();
  // Two tries: the first few occurrences, and then enough of them to reach past one length of the
  // query even if the repeat's unit is a single letter.
  constexpr std::uint64_t kFew = 32;
  const std::uint64_t needed = std::min(rules_.keep, kMostPositions) + kFew;
  for (const std::uint64_t count : {needed, needed + std::bit_ceil(2 * seed.query.length)}) {
    if (count > LeftmostSuffixes::kMostCount || rules_.count_only) break;
    const LeftmostSuffixes::Found& leftmost = leftmost_.of(range, count, suffixes);
    const bool is_all = leftmost.positions.size() < count;
    if (!is_all) scan.places.end = subtract_or_zero(leftmost.others_from, seed.query.length);
    for (const Position position : leftmost.positions) {
      if (is_candidate(scan, position, hits)) {
        check(seed, position - seed.begin, hits.most_mismatches(), hits);
      }
    }
    scan.places = {scan.places.end, kEverywhere.end};
    if (is_all || !hits.wants(Hit::at(scan.least_mismatches, scan.places.begin))) {
      return;
    }
  }
  leftmost_.for_each_part(range, suffixes,
                          [&](Span part) { collect_part(scan, range, part, hits); });
}

/// Cuts the query into parts that occur nowhere, each of which needs a mismatch.
unsigned SeedSearch::least_mismatches(const PackedQuery& query) {
  if (rules_.mismatches == 0 || rules_.by_place) return 0;
  if (bounded_ == query.words) return bound_;
  unsigned count = 0;
  for (std::uint64_t done = 0; done < query.length && count <= rules_.mismatches; ++count, ++done) {
    done += search_.find_longest(PackedPattern{query.words, done, query.length - done}).length;
    if (done == query.length) break;
  }
  bounded_ = query.words;
  return bound_ = count;
}

void SeedSearch::collect_part(const Scan& scan, Span range, Span part, HitList& hits) {
  SuffixArrayReader& suffixes = search_.suffix_array();
  const Span certain{std::max(part.begin, range.begin + slack_),
                     std::min(part.end, subtract_or_zero(range.end, slack_))};
  if (!plan_.is_whole_query(scan.seed) || certain.begin >= certain.end) {
    return check_all(scan, suffixes, part, hits);
  }
  check_all(scan, suffixes, {part.begin, certain.begin}, hits);
  check_all(scan, suffixes, {certain.end, part.end}, hits);
  accept_all(scan, certain, hits);
}

/// Where a match from `start` on lies as users see it, which is elsewhere for the mirror half.
inline Hit SeedSearch::place_of(const PackedQuery& query, Position start,
                                unsigned mismatches) const {
  const bool mirrored = start >= shape_.forward_length();
  return Hit::at(mismatches, shape_.forward_start(start, query.length), mirrored || query.reverse);
}

/// Whether the seed's occurrence at `position` could be a needed hit. No branch depends on it.
inline bool SeedSearch::is_candidate(const Scan& scan, Position position,
                                     const HitList& hits) const {
  const PackedQuery& query = scan.seed.query;
  const Position end = query.forward_only ? shape_.forward_length() : shape_.text_length;
  const Position start = position - scan.seed.begin;
  const Hit at_best = place_of(query, start, scan.least_mismatches);
  const bool fits = start < subtract_or_zero(end, query.length);
  const bool is_unseen = scan.places.contains(at_best.position());
  const bool is_needed = hits.wants(at_best);
  return (fits & is_unseen & is_needed) != 0;
}

void SeedSearch::accept_all(const Scan& scan, Span ranks, HitList& hits) {
  const bool all_count = !(scan.seed.query.forward_only && shape_.both_strands);
  if (rules_.count_only && all_count) return hits.add_count(ranks.size());
  for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
    const Position position = search_.suffix_array()[rank];
    if (is_candidate(scan, position, hits)) hits.add(place_of(scan.seed.query, position, 0));
  }
}

inline void SeedSearch::check(const Seed& seed, Position start, unsigned most, HitList& hits) {
  const std::uint64_t key_bits = high_bits(seed.size * seed.query.letter_bits);
  if (((text().word(start + seed.begin) ^ seed.key[0]) & key_bits) != 0) return;
  const unsigned mismatches = seed.query.mismatches(text(), start, most);
  if (mismatches <= most) accept_if_valid(seed, start, mismatches, hits);
}

/// Checks `positions[place]` for some places: those of the suffix array, or of a list.
template <class Positions>
void SeedSearch::check_all(const Scan& scan, Positions& positions, Span places, HitList& hits) {
  // Text that must be read from disk is visited in order, so that neighbours share a read. A list
  // is in order already.
  const bool sorts = std::is_same_v<Positions, SuffixArrayReader> && !text().is_mapped();
  const std::uint64_t group = sorts ? candidates_.size() : kCandidatesInFlight;
  for (std::uint64_t place = places.begin; place < places.end;) {
    std::size_t count = 0;
    for (const std::uint64_t end = std::min(places.end, place + group); place < end; ++place) {
      const Position position = positions[place];
      text().prefetch(position - scan.seed.begin);
      candidates_[count] = position - scan.seed.begin;
      count += is_candidate(scan, position, hits);
    }
    if (sorts && count > 1) sort_in_memory(candidates_.first(count));
    const unsigned most = hits.most_mismatches();
    for (const Position start : candidates_.first(count)) check(scan.seed, start, most, hits);
  }
}

void SeedSearch::accept_if_valid(const Seed& seed, Position start, unsigned mismatches,
                                 HitList& hits) {
  const PackedQuery& query = seed.query;
  const Hit hit = place_of(query, start, mismatches);
  if (mismatches < seed.least_mismatches() || !hits.wants(hit)) return;
  const Mismatches found = query.list_mismatches(text(), start, mismatches);
  if (!plan_.answers_for(seed, found) || text().next_break(start) < start + query.length) return;
  if (!rules_.by_place) {
    const bool is_mirrored = start >= shape_.forward_length();
    return hits.add(is_mirrored ? found.describe_mirrored(hit, query.length) : found.describe(hit));
  }
  const Span changeable = rules_.changeable(query.length, query.reverse);
  if (!found.lie_within(changeable)) return;
  // The other strand takes the place if it has fewer mismatches, or as many and is the forward one.
  const bool can_lose =
      rules_.each_place_once && !rules_.forward_only && (hit.reverse() || mismatches > 0);
  if (can_lose &&
      query.matches_reversed(text(), start, mismatches - (hit.reverse() ? 0 : 1), changeable)) {
    return;
  }
  hits.add(hit);
}

}  // namespace exsa
