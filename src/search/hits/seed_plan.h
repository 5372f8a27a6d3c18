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
  /// Whether each of its occurrences is a hit as it stands.
  bool is_whole_query() const { return size == query.length && level == 0 && !query.ambiguous; }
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
class SeedPlan {
 public:
  using Visitor = std::function<void(const Seed&)>;

  SeedPlan(const IndexShape& shape, const SearchRules& rules);

  unsigned levels() const { return levels_; }
  /// Whether each level has one seed at most.
  bool is_plain(const PackedQuery& query) const {
    return pieces(query.length) == levels_ && !(query.ambiguous && iupac_);
  }
  void for_each_seed(const PackedQuery& query, unsigned level, const Visitor& visit) const;
  /// All the seeds of a query, by level.
  void for_each_seed(const PackedStrands& strands, const Visitor& visit) const;

  /// Whether this seed is the one to report `hit`, which its query described and which has its key.
  bool answers_for(const Seed& seed, const Hit& hit) const;

  /// How often a string of `size` letters occurs by chance.
  double expected_occurrences(std::uint64_t size) const {
    return size < occurrences_.size() ? occurrences_[size] : 0;
  }

 private:
  struct Piece {
    Span letters;
    Span levels;
  };

  unsigned pieces(std::uint64_t length) const {
    return length < pieces_.size() ? pieces_[length] : levels_;
  }
  Piece piece(std::uint64_t length, unsigned pieces, unsigned number) const;
  Piece piece(const PackedQuery& query, unsigned number) const;
  double cost(std::uint64_t length, unsigned pieces) const;
  Span most_telling_part(const PackedQuery& query) const;

  unsigned levels_;
  bool iupac_;
  std::array<double, 33> occurrences_{};
  std::array<std::uint8_t, 96> pieces_{};
};

}  // namespace exsa
