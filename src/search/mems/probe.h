#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "index/catalog.h"
#include "search/mems/reference.h"
#include "text/text_reader.h"

namespace exsa {

/// A binary search for a part of the query text. It pauses before each read of the index, so that
/// many can overlap their cache misses, or share sweeps of the files.
struct Probe {
  /// What it reads next.
  enum class Stage : std::uint8_t { prefix_table, suffix_array, text, text_before, done };
  enum class Goal : std::uint8_t { longest_match, first_rank, last_rank };

  /// Seeks the longest prefix of the `limit` letters at `start` that occurs, and then extends that
  /// occurrence to the left by up to `reach` letters.
  static Probe longest_match(TextReader& query, Position start, std::uint64_t limit,
                             std::uint64_t reach);
  /// Seeks the ranks of the `length` letters at `start`, of which `word` holds the first.
  static Probe all_ranks(Position start, std::uint64_t length, std::uint64_t word);

  Position start = 0;
  std::uint64_t limit = 0;
  /// The letters from `start` on, and those before it, which mostly spare a read of the query.
  std::uint64_t word = 0;
  std::uint64_t word_before = 0;

  /// The longest match so far, and the place of one occurrence.
  std::uint64_t length = 0;
  Position position = 0;
  /// At first the reach, and in the end how far that occurrence goes on to the left.
  std::uint64_t extension = 0;
  /// The result of `all_ranks`, which may include hidden suffixes.
  Span ranks;

  Span open;  ///< The ranks that are still in question.
  VisibleSuffixes::Entry pivot{};
  /// At least this many letters are shared with the suffixes on either side of `open`.
  std::uint32_t shared_below = 0;
  std::uint32_t shared_above = 0;
  /// How many whole matches were met. In the end it is one only if there is no other.
  std::uint8_t matches_met = 0;
  Stage stage = Stage::prefix_table;
  Goal goal = Goal::longest_match;

  Rank middle() const { return (open.begin + open.end) / 2; }
};

/// One thread's readers, with which it moves probes on.
///
/// Memory: Four caches; none for files that are mapped.
class Prober {
 public:
  struct Comparison {
    std::uint64_t shared;
    bool suffix_is_less;
  };

  /// Matches shorter than `shortest` are of no interest: their length may be overstated, though it
  /// stays below `shortest`, and they are not extended.
  Prober(const Reference& reference, const PackedText& query, std::uint64_t shortest,
         MemoryBudget& budget, const Caching& caching, const Caching& query_caching);

  void step(Probe& probe);
  /// Takes probes to their end in turns, each prefetching what it needs next.
  void finish_together(std::span<Probe> probes);

  // For callers that choose pivots themselves.

  /// Compares the probe's letters with a suffix in its open range.
  Comparison compare(const Probe& probe, Position position);
  /// Takes in the result. No suffix is visible from `cut` up to the pivot.
  void narrow(Probe& probe, VisibleSuffixes::Entry pivot, Rank cut, Comparison comparison) const;
  /// Takes in that no suffix is visible in the open range.
  void close(Probe& probe) const;

  VisibleSuffixes& suffixes() { return suffixes_; }

 private:
  Span buckets_of(const Probe& probe) const;
  void read_prefix_table(Probe& probe);
  void read_suffix_array(Probe& probe);
  void read_text(Probe& probe);
  void read_text_before(Probe& probe);
  void choose_next_stage(Probe& probe) const;
  void conclude_longest_match(Probe& probe) const;

  std::uint64_t shortest_;
  unsigned letter_bits_;
  unsigned letters_per_word_;
  std::array<std::uint8_t, 65> letters_in_bits_{};  ///< Spares a division.
  std::uint64_t prefix_bits_;
  std::uint64_t prefix_letters_;  ///< The last of them may count only in part.
  IntegerReader prefix_table_;
  VisibleSuffixes suffixes_;
  TextReader text_;
  TextReader query_;
};

}  // namespace exsa
