#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "search/lookup/packed_pattern.h"
#include "search/lookup/prefix_table.h"
#include "search/lookup/visible_suffixes.h"
#include "text/text_reader.h"

namespace exsa {

/// A pattern that is part of another packed text, and so may be longer than memory.
struct TextPattern {
  TextReader* text = nullptr;
  Position start = 0;
  std::uint64_t length = 0;

  std::uint64_t word(std::uint64_t offset, unsigned /*letter_bits*/) const {
    return text->word(start + offset);
  }
};

/// The longest prefix of a pattern that occurs, and one place where it does.
struct LongestMatch {
  std::uint64_t length = 0;
  Position position = 0;
};

/// One thread's search for the suffixes that start with a pattern: the prefix table, and then
/// binary search that skips the letters which both bounds share (Manber and Myers). Many searches
/// advance in step, so that their cache misses overlap. A Pattern is a PackedPattern or a
/// TextPattern.
///
/// I/O:    For each pattern, one entry of the prefix table, and then one suffix array entry and one
///         place in the text for each halving of that slot.
/// Memory: `text.bytes`, and a quarter more than `ranks.bytes`; none for files that are mapped.
class BinarySearch {
 public:
  /// Enough to fill the processor's queue of misses, even once most of the searches have ended.
  static constexpr std::size_t kInFlight = 128;

  /// Only `find_longest` heeds `only`. Ranges hold the suffixes of both strands.
  BinarySearch(const StoredIndex& index, MemoryBudget& budget, const Caching& ranks,
               const Caching& text, const ForwardStrand* only = nullptr);

  /// The ranks of the suffixes that start with each pattern. A caller that checks candidates anyway
  /// can allow up to `slack` other suffixes at each end of a range, which saves steps.
  template <class Pattern>
  void find(std::span<const Pattern> patterns, std::span<Span> ranges, std::uint64_t slack = 0);
  template <class Pattern>
  Span find(const Pattern& pattern) {
    Span range;
    find<Pattern>({&pattern, 1}, {&range, 1});
    return range;
  }

  /// Matches shorter than `shortest` are of no interest. They have no position, and their length
  /// may be overstated, though it stays below `shortest`.
  template <class Pattern>
  void find_longest(std::span<const Pattern> patterns, std::span<LongestMatch> matches,
                    std::uint64_t shortest);
  template <class Pattern>
  LongestMatch find_longest(const Pattern& pattern, std::uint64_t shortest = 1) {
    LongestMatch match;
    find_longest<Pattern>({&pattern, 1}, {&match, 1}, shortest);
    return match;
  }

  /// How many letters of the pattern the text has from `position` on.
  std::uint64_t shared_letters(Position position, const PackedPattern& pattern);

  const IndexShape& shape() const { return shape_; }
  PrefixTable& prefix_table() { return prefix_table_; }
  VisibleSuffixes& visible_suffixes() { return suffixes_; }
  SuffixArrayReader& suffix_array() { return suffixes_.all(); }
  TextReader& text() { return text_; }

 private:
  struct Bisection;
  struct Comparison {
    std::uint64_t shared;
    bool suffix_is_less;
  };

  template <class Pattern>
  void find_together(std::span<const Pattern> patterns, std::span<Span> ranges,
                     std::uint64_t slack);
  template <class Pattern>
  void find_longest_together(std::span<const Pattern> patterns, std::span<LongestMatch> matches,
                             std::uint64_t shortest);
  template <class Pattern, class Choose, class Take>
  void bisect(std::span<const Pattern> patterns, std::span<Bisection> bisections,
              std::uint64_t slack, Choose choose, Take take);
  template <class Pattern>
  Comparison compare(Position position, const Pattern& pattern, std::uint64_t shared);

  IndexShape shape_;
  unsigned letter_bits_;
  unsigned letters_per_word_;
  std::array<std::uint8_t, 65> letters_in_bits_{};  ///< Spares a division.
  PrefixTable prefix_table_;
  VisibleSuffixes suffixes_;
  TextReader text_;
};

}  // namespace exsa
