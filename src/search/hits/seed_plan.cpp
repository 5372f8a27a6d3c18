#include "search/hits/seed_plan.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "search/hits/low_complexity.h"

namespace exsa {
namespace {

/// Real genomes repeat themselves, as if their alphabet were this much smaller.
constexpr double kUsedShareOfAlphabet = 0.93;
constexpr std::uint64_t kLongestSpelledSeed = 32;

/// Visits each way to spell the seed from letter `done` on with exactly `mismatches` mismatches,
/// which must lie among the query's `changeable` letters.
void spell(Seed& seed, std::uint64_t done, unsigned mismatches, Span changeable,
           const SeedPlan::Visitor& visit) {
  if (mismatches > seed.size - done) return;
  const std::uint64_t so_far = seed.key[0] & high_bits(2 * done);
  if (done == seed.size) return visit(seed);
  if (mismatches == 0 && !seed.query.ambiguous) {
    seed.key[0] =
        so_far | (seed.query.word(seed.begin + done) >> 2 * done & high_bits(2 * seed.size));
    return visit(seed);
  }
  const unsigned bases = seed.query.bases_at(seed.begin + done);
  const unsigned may_spend = changeable.contains(seed.begin + done) ? mismatches : 0;
  for (std::uint64_t code = 0; code < 4; ++code) {
    const unsigned spent = ~bases >> code & 1;
    if (spent > may_spend) continue;
    seed.key[0] = so_far | code << (62 - 2 * done);
    spell(seed, done + 1, mismatches - spent, changeable, visit);
  }
}

}  // namespace

SeedPlan::SeedPlan(const IndexShape& shape, const SearchRules& rules)
    : rules_(rules), levels_(rules.mismatches + 1) {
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
SeedPlan::Piece SeedPlan::even_piece(std::uint64_t length, unsigned pieces, unsigned number) const {
  return {
      .letters = {length * number / pieces, length * (number + 1) / pieces},
      .levels = {divide_up(levels_ * number, pieces), divide_up(levels_ * (number + 1), pieces)}};
}

SeedPlan::Piece SeedPlan::piece_with(const PackedQuery& query, unsigned level) const {
  if (!query.has_cuts) {
    const unsigned count = pieces(query.length);
    if (count < levels_) return even_piece(query.length, count, level * count / levels_);
    return {.letters = {query.length * level / count, query.length * (level + 1) / count},
            .levels = {level, level + 1}};
  }
  const auto start_of = [&](std::uint64_t each) -> std::uint64_t {
    if (each == levels_) return query.length;
    return each == 0 ? 0 : query.cuts.at(each - 1);
  };
  Span levels{level, level + 1};
  while (levels.begin > 0 && start_of(levels.begin - 1) == start_of(level)) --levels.begin;
  while (levels.end < levels_ && start_of(levels.end) == start_of(level)) ++levels.end;
  return {.letters = {start_of(level), start_of(levels.end)}, .levels = levels};
}

double SeedPlan::cost(std::uint64_t length, unsigned pieces) const {
  double total = 0;
  for (unsigned number = 0; number < pieces; ++number) {
    const auto [letters, levels] = even_piece(length, pieces, number);
    const std::uint64_t size = std::min(letters.size(), kLongestSpelledSeed);
    double spellings = 1;
    for (std::uint64_t changes = 0; changes < levels.size() && changes <= size; ++changes) {
      total += spellings * (kLookUpCost + expected_occurrences(size));
      spellings *= 3 * static_cast<double>(size - changes) / static_cast<double>(changes + 1);
    }
  }
  return total;
}

double SeedPlan::cost(const Spellings& spellings, std::uint64_t size, std::uint64_t levels) const {
  return spellings.with_fewer_than(levels) * (kLookUpCost + expected_occurrences(size));
}

void SeedPlan::add_letter(Spellings& spellings, const PackedQuery& query,
                          std::uint64_t offset) const {
  const auto accepted = static_cast<unsigned>(std::popcount(query.bases_at(offset)));
  const bool is_changeable = rules_.changeable(query.length, query.reverse).contains(offset);
  spellings.add(accepted, is_changeable ? 4 - accepted : 0);
}

void SeedPlan::cut(PackedStrands& strands) const {
  if (levels_ == 1 || strands.count == 0) return;
  PackedQuery& forward = strands.items[0];
  PackedQuery& reverse = strands.items[1];
  // Cuts of least cost serve only a search for all hits. One for the best hits seldom gets past the
  // first levels, so the summed cost of all levels says little about it.
  if (rules_.by_place && !is_plain(forward)) {
    for (PackedQuery& query : std::span(strands.items).first(strands.count)) {
      cut_for_least_cost(query);
    }
    return;
  }
  cut_around_repeats(forward, levels_);
  forward.has_cuts &= is_plain(forward);
  reverse.is_all_repeat = forward.is_all_repeat;
  reverse.has_cuts = forward.has_cuts;
  for (unsigned cut = 0; cut + 1 < levels_ && forward.has_cuts; ++cut) {
    reverse.cuts.at(cut) =
        static_cast<std::uint16_t>(forward.length - forward.cuts.at(levels_ - 2 - cut));
  }
}

/// By dynamic programming: the cheapest way to place some levels in the first letters is that for
/// one letter fewer, or else it ends with a part that takes the last of those levels.
void SeedPlan::cut_for_least_cost(PackedQuery& query) const {
  struct Placing {
    double cost = std::numeric_limits<double>::infinity();
    std::array<std::uint16_t, kMostMismatches + 1> starts{};  ///< Of each level's piece.
  };
  using ByLevels = std::array<Placing, kMostMismatches + 2>;
  std::array<ByLevels, kLongestSpelledSeed + 1> recent;
  const auto within = [&](std::uint64_t letters) -> ByLevels& {
    return recent[letters % recent.size()];
  };
  within(0)[0].cost = 0;

  const double good_enough = levels_ * (kLookUpCost + 0.001);
  const std::uint64_t last_end = std::min(query.length, PackedQuery::kLongestShort);
  std::uint64_t end = 0;
  while (end < last_end && within(end)[levels_].cost > good_enough) {
    ByLevels& best = within(end + 1) = within(end);
    ++end;
    Spellings spellings;
    for (std::uint64_t size = 1; size <= std::min(end, kLongestSpelledSeed); ++size) {
      const std::uint64_t begin = end - size;
      add_letter(spellings, query, begin);
      for (unsigned taken = 1; taken <= levels_; ++taken) {
        const double part_cost = cost(spellings, size, taken);
        for (unsigned placed = 0; placed + taken <= levels_; ++placed) {
          const Placing& before = within(begin)[placed];
          Placing& after = best[placed + taken];
          if (before.cost + part_cost >= after.cost) continue;
          after = {before.cost + part_cost, before.starts};
          std::fill_n(&after.starts[placed], taken, placed == 0 ? 0 : begin);
        }
      }
    }
  }
  std::ranges::copy(std::span(within(end)[levels_].starts).subspan(1), query.cuts.begin());
  query.has_cuts = true;
}

/// The part of a piece whose spellings cost least to look up and check.
Span SeedPlan::most_telling_part(const PackedQuery& query, const Piece& piece) const {
  Span best{piece.letters.begin, piece.letters.begin};
  double least_cost = kLookUpCost + expected_occurrences(0);
  for (std::uint64_t begin = piece.letters.begin;
       begin < piece.letters.end && best.size() < kLongestSpelledSeed; ++begin) {
    Spellings spellings;
    const std::uint64_t last_end = std::min(piece.letters.end, begin + kLongestSpelledSeed);
    for (Span part{begin, begin}; part.end < last_end;) {
      add_letter(spellings, query, part.end++);
      const double part_cost = cost(spellings, part.size(), piece.levels.size());
      if (part_cost <= least_cost) {
        least_cost = part_cost;
        best = part;
      }
    }
  }
  return best;
}

void SeedPlan::for_each_seed(const PackedQuery& query, unsigned level, const Visitor& visit) const {
  const Piece piece = piece_with(query, level);
  const bool is_spelled = piece.levels.size() > 1;
  const Span part = has_codes(query) || (is_spelled && query.has_cuts)
                        ? most_telling_part(query, piece)
                        : piece.letters;
  Seed seed{.query = query, .begin = part.begin, .size = part.size(), .level = level};
  if (!is_spelled && !query.ambiguous) {
    seed.key[0] = query.word(seed.begin) & high_bits(seed.size * query.letter_bits);
    return visit(seed);
  }
  seed.size = std::min(seed.size, kLongestSpelledSeed);
  spell(seed, 0, static_cast<unsigned>(level - piece.levels.begin),
        rules_.changeable(query.length, query.reverse), visit);
}

void SeedPlan::for_each_seed(const PackedStrands& strands, const Visitor& visit) const {
  for (unsigned level = 0; level < levels_; ++level) {
    for (const PackedQuery& query : strands) for_each_seed(query, level, visit);
  }
}

bool SeedPlan::answers_for(const Seed& seed, const Mismatches& mismatches) const {
  if (seed.takes_all) return true;
  if (mismatches.count == 0) return seed.level == 0;
  for (unsigned level = 0, passed = 0;;) {
    const auto [letters, levels] = piece_with(seed.query, level);
    const unsigned before = passed;
    while (passed < mismatches.count && mismatches.offsets[passed] < letters.end) ++passed;
    if (passed - before < levels.size()) return levels.contains(seed.level);
    level = static_cast<unsigned>(levels.end);
  }
}

}  // namespace exsa
