#include "search/hits/seed_plan.h"

#include <algorithm>
#include <cmath>

namespace exsa {
namespace {

/// Looking up a seed takes as long as checking about this many candidates.
constexpr double kLookUpCost = 24;
/// Real genomes repeat themselves, as if their alphabet were this much smaller.
constexpr double kUsedShareOfAlphabet = 0.93;
constexpr std::uint64_t kLongestSpelledSeed = 32;
constexpr unsigned kMostExpansions = 256;

/// Visits each way to spell the seed from letter `done` on with exactly `mismatches` mismatches.
void spell(Seed& seed, std::uint64_t done, unsigned mismatches, const SeedPlan::Visitor& visit) {
  if (mismatches > seed.size - done) return;
  const std::uint64_t so_far = seed.key[0] & high_bits(2 * done);
  if (done == seed.size) return visit(seed);
  if (mismatches == 0 && !seed.query.ambiguous) {
    seed.key[0] =
        so_far | (seed.query.word(seed.begin + done) >> 2 * done & high_bits(2 * seed.size));
    return visit(seed);
  }
  const unsigned bases = seed.query.bases_at(seed.begin + done);
  for (std::uint64_t code = 0; code < 4; ++code) {
    const unsigned spent = ~bases >> code & 1;
    if (spent > mismatches) continue;
    seed.key[0] = so_far | code << (62 - 2 * done);
    spell(seed, done + 1, mismatches - spent, visit);
  }
}

}  // namespace

SeedPlan::SeedPlan(const IndexShape& shape, const SearchRules& rules)
    : levels_(rules.mismatches + 1), iupac_(rules.iupac) {
  const double alphabet = kUsedShareOfAlphabet * LetterCodes::of(shape.alphabet).size();
  for (std::size_t size = 0; size < occurrences_.size(); ++size) {
    occurrences_[size] = static_cast<double>(shape.suffix_count) / std::pow(alphabet, size);
  }
  for (std::size_t length = 0; length < pieces_.size(); ++length) {
    unsigned best = 1;
    for (unsigned count = 2; count <= std::min<std::size_t>(levels_, length); ++count) {
      if (cost(length, count) < cost(length, best)) best = count;
    }
    pieces_[length] = static_cast<std::uint8_t>(best);
  }
}

/// Later pieces are the longer, and earlier ones have the more levels.
SeedPlan::Piece SeedPlan::piece(std::uint64_t length, unsigned pieces, unsigned number) const {
  return {
      .letters = {length * number / pieces, length * (number + 1) / pieces},
      .levels = {divide_up(levels_ * number, pieces), divide_up(levels_ * (number + 1), pieces)}};
}

SeedPlan::Piece SeedPlan::piece(const PackedQuery& query, unsigned number) const {
  const unsigned count = pieces(query.length);
  if (query.cuts[0] == 0 || count < levels_) return piece(query.length, count, number);
  return {.letters = {number == 0 ? 0U : query.cuts.at(number - 1),
                      number + 1 == count ? query.length : query.cuts.at(number)},
          .levels = {number, number + 1}};
}

double SeedPlan::cost(std::uint64_t length, unsigned pieces) const {
  double total = 0;
  for (unsigned number = 0; number < pieces; ++number) {
    const auto [letters, levels] = piece(length, pieces, number);
    const std::uint64_t size = std::min(letters.size(), kLongestSpelledSeed);
    double spellings = 1;
    for (std::uint64_t changes = 0; changes < levels.size() && changes <= size; ++changes) {
      total += spellings * (kLookUpCost + expected_occurrences(size));
      spellings *= 3 * static_cast<double>(size - changes) / static_cast<double>(changes + 1);
    }
  }
  return total;
}

/// The part of a query with ambiguity codes whose expansions cost least to look up and check.
Span SeedPlan::most_telling_part(const PackedQuery& query) const {
  Span best;
  double least_cost = kLookUpCost + expected_occurrences(0);
  for (std::uint64_t begin = 0; begin < query.length && best.size() < kLongestSpelledSeed;
       ++begin) {
    unsigned expansions = 1;
    for (Span part{begin, begin}; part.end < std::min(query.length, begin + kLongestSpelledSeed);) {
      expansions *= std::popcount(query.bases_at(part.end++));
      if (expansions > kMostExpansions) break;
      const double part_cost = expansions * (kLookUpCost + expected_occurrences(part.size()));
      if (part_cost <= least_cost) {
        least_cost = part_cost;
        best = part;
      }
    }
  }
  return best;
}

void SeedPlan::for_each_seed(const PackedQuery& query, unsigned level, const Visitor& visit) const {
  auto [letters, levels] = piece(query, level * pieces(query.length) / levels_);
  if (query.ambiguous && iupac_) letters = most_telling_part(query);
  Seed seed{.query = query, .begin = letters.begin, .size = letters.size(), .level = level};
  if (levels.size() == 1 && !query.ambiguous) {
    seed.key[0] = query.word(seed.begin) & high_bits(seed.size * query.letter_bits);
    return visit(seed);
  }
  seed.size = std::min(seed.size, kLongestSpelledSeed);
  spell(seed, 0, static_cast<unsigned>(level - levels.begin), visit);
}

void SeedPlan::for_each_seed(const PackedStrands& strands, const Visitor& visit) const {
  for (unsigned level = 0; level < levels_; ++level) {
    for (const PackedQuery& query : strands) for_each_seed(query, level, visit);
  }
}

bool SeedPlan::answers_for(const Seed& seed, const Hit& hit) const {
  if (seed.takes_all) return true;
  if (hit.mismatches() == 0) return seed.level == 0;
  for (unsigned number = 0, passed = 0;; ++number) {
    const auto [letters, levels] = piece(seed.query, number);
    const unsigned before = passed;
    while (passed < hit.mismatches() && hit.offset(passed) < letters.end) ++passed;
    if (passed - before < levels.size()) return levels.contains(seed.level);
  }
}

}  // namespace exsa
