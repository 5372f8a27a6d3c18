#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "index/catalog.h"
#include "search/hits/packed_query.h"

namespace exsa {

/// A string to look up, which the text must have where part of a query lies.
struct Seed {
  PackedQuery query;
  std::uint64_t begin = 0;  ///< Within the query.
  std::uint64_t size = 0;
  /// Its first 64 bits, and a spare word. A longer seed goes on as the query does.
  std::array<std::uint64_t, 2> key{};
  unsigned level = 0;  ///< The hits that it answers for have at least this many mismatches.

  /// It answers for every hit that has its key, so a hit can come from several seeds.
  bool takes_all = false;

  unsigned least_mismatches() const { return takes_all ? 0 : level; }
  PackedPattern pattern() const {
    return size * query.letter_bits <= 64 ? PackedPattern{key.data(), 0, size}
                                          : PackedPattern{query.words, begin, size};
  }
};

/// Counts the strings that lie 0, 1, 2 ... mismatches from some letters of a query.
class Spellings {
 public:
  /// Adds a letter that accepts so many letters of the text, and has so many as mismatches.
  void add(unsigned accepted, unsigned mismatched) {
    for (std::size_t count = counts_.size() - 1; count > 0; --count) {
      counts_[count] = counts_[count] * accepted + counts_[count - 1] * mismatched;
    }
    counts_[0] *= accepted;
  }
  double with_fewer_than(std::uint64_t mismatches) const {
    double sum = 0;
    for (std::size_t count = 0; count < mismatches; ++count) sum += counts_[count];
    return sum;
  }

 private:
  std::array<double, kMostMismatches + 1> counts_{1};
};

/// Chooses the seeds of a query by the pigeonhole principle.
///
/// Cut into v + 1 pieces, a query with at most v mismatches has a piece that matches exactly. Very
/// short pieces occur everywhere, so a short query gets fewer, and some are also looked up with
/// substitutions. To that end the v + 1 *levels* are shared out, and a piece with n levels is
/// looked up with 0 to n - 1 substitutions. For 20 bases and v = 2:
///
///     bases 0 to 9     level 0: exactly     level 1: with one substitution
///     bases 10 to 19   level 2: exactly
///
/// A hit may contain several seeds. It is reported by that of the first piece in which it has fewer
/// mismatches than the piece has levels. So a seed's hits have at least its level of mismatches.
///
/// All this holds for any cut, and if only a part of each piece is looked up. That serves for
/// ambiguity codes, which multiply the spellings of a part, and exact ends, which add none.
class SeedPlan {
 public:
  using Visitor = std::function<void(const Seed&)>;

  /// Looking up a seed takes as long as checking about this many candidates.
  static constexpr unsigned kLookUpCost = 24;

  SeedPlan(const IndexShape& shape, const SearchRules& rules);

  /// Sets the cuts of each strand, unless even pieces will do.
  void cut(PackedStrands& strands) const;

  unsigned levels() const { return levels_; }
  /// Whether each level has one seed at most.
  bool is_plain(const PackedQuery& query) const {
    return pieces(query.length) == levels_ && !has_codes(query);
  }
  void for_each_seed(const PackedQuery& query, unsigned level, const Visitor& visit) const;
  /// All the seeds of a query, by level.
  void for_each_seed(const PackedStrands& strands, const Visitor& visit) const;

  /// Whether each occurrence of the seed is a hit as it stands. With exact ends, a palindrome is
  /// sought on both strands, and only a check tells that they find the same place.
  bool is_whole_query(const Seed& seed) const {
    return seed.size == seed.query.length && seed.level == 0 && !seed.query.ambiguous &&
           !rules_.has_exact_ends();
  }
  /// Whether this seed is the one to report a place that has its key and these mismatches.
  bool answers_for(const Seed& seed, const Mismatches& mismatches) const;

  /// How often a string of `size` letters occurs by chance.
  double expected_occurrences(std::uint64_t size) const {
    return size < occurrences_.size() ? occurrences_[size] : 0;
  }
  /// What one strand of so many bases costs, counted in checks of a candidate.
  double expected_cost(std::uint64_t length) const { return cost(length, pieces(length)); }

 private:
  struct Piece {
    Span letters;
    Span levels;
  };

  bool has_codes(const PackedQuery& query) const { return query.ambiguous && rules_.iupac; }
  unsigned pieces(std::uint64_t length) const {
    return length < pieces_.size() ? pieces_[length] : levels_;
  }
  Piece even_piece(std::uint64_t length, unsigned pieces, unsigned number) const;
  Piece piece_with(const PackedQuery& query, unsigned level) const;
  double cost(std::uint64_t length, unsigned pieces) const;
  double cost(const Spellings& spellings, std::uint64_t size, std::uint64_t levels) const;
  void add_letter(Spellings& spellings, const PackedQuery& query, std::uint64_t offset) const;
  void cut_for_least_cost(PackedQuery& query) const;
  Span most_telling_part(const PackedQuery& query, const Piece& piece) const;

  SearchRules rules_;
  unsigned levels_;
  std::array<double, 33> occurrences_{};
  std::array<std::uint8_t, 96> pieces_{};
};

}  // namespace exsa
