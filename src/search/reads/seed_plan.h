#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "index/catalog.h"
#include "search/reads/probe.h"

namespace exsa {

/// A string to look up, which the text must have where part of a probe lies.
struct Seed {
  QueryProbe probe;
  std::uint64_t begin = 0;  ///< Within the probe.
  std::uint64_t size = 0;
  /// Its first 64 bits, and a spare word. A longer seed goes on as the probe does.
  std::array<std::uint64_t, 2> key{};
  unsigned level = 0;  ///< The hits that it answers for have at least this many mismatches.

  /// It answers for every hit that has its key, so a hit can come from several seeds.
  bool takes_all = false;

  unsigned least_mismatches() const { return takes_all ? 0 : level; }
  PackedPattern pattern() const {
    return size * probe.letter_bits <= 64 ? PackedPattern{key.data(), 0, size}
                                          : PackedPattern{probe.words, begin, size};
  }
  /// Whether each of its occurrences is a hit as it stands.
  bool is_whole_query() const { return size == probe.length && level == 0 && !probe.ambiguous; }
};

/// Chooses the seeds of a probe by the pigeonhole principle.
///
/// The probe is cut into pieces, among which the v + 1 levels are shared out. A piece with n levels
/// is looked up with each number of substitutions below n, so a hit that escapes all pieces has
/// more than v mismatches. Long probes get v + 1 exact pieces. Short ones get fewer and longer
/// pieces, as very short seeds occur everywhere. A hit belongs to the first piece that it does not
/// escape.
class SeedPlan {
 public:
  using Visitor = std::function<void(const Seed&)>;

  SeedPlan(const IndexShape& shape, const SearchRules& rules);

  unsigned levels() const { return levels_; }
  /// Whether each level has one seed at most.
  bool is_plain(const QueryProbe& probe) const {
    return pieces(probe.length) == levels_ && !(probe.ambiguous && iupac_);
  }
  void for_each_seed(const QueryProbe& probe, unsigned level, const Visitor& visit) const;
  /// All the seeds of a query, by level.
  void for_each_seed(const QueryProbes& probes, const Visitor& visit) const;

  /// Whether this seed is the one to report `hit`, which its probe described and which has its key.
  bool answers_for(const Seed& seed, const Hit& hit) const;

  /// How often a string of `size` letters occurs by chance.
  double expected_occurrences(std::uint64_t size) const {
    return size < occurrences_.size() ? occurrences_[size] : 0;
  }
  /// About how much is read to search for a seed in an index of which nothing is in memory.
  std::uint64_t bytes_read_for(const Seed& seed) const;

 private:
  struct Piece {
    Span letters;
    Span levels;
  };

  unsigned pieces(std::uint64_t length) const {
    return length < pieces_.size() ? pieces_[length] : levels_;
  }
  Piece piece(std::uint64_t length, unsigned pieces, unsigned number) const;
  double cost(std::uint64_t length, unsigned pieces) const;
  Span most_telling_part(const QueryProbe& probe) const;

  unsigned levels_;
  bool iupac_;
  std::array<double, 33> occurrences_{};
  std::array<std::uint8_t, 96> pieces_{};
};

}  // namespace exsa
