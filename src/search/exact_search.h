#pragma once

#include <cstdint>
#include <span>

#include "index/catalog.h"
#include "index/stored_index.h"
#include "search/packed_pattern.h"
#include "text/text_reader.h"

namespace exsa {

/// One thread's search for the suffixes that start with a pattern: the prefix table, and then
/// binary search that skips the letters which both bounds share (Manber and Myers).
///
/// I/O:    For each pattern, one entry of the prefix table, and then one suffix array entry and one
///         place in the text for each halving of that bucket.
/// Memory: `text.bytes`, and a quarter more than `ranks.bytes`; none for files that are mapped.
class ExactSearch {
 public:
  ExactSearch(const StoredIndex& index, MemoryBudget& budget, const Caching& ranks,
              const Caching& text);

  /// The ranks of the suffixes that start with `pattern`. If none does, the range is empty and
  /// lies where the pattern would sort.
  Span find(const PackedPattern& pattern);

  /// The same for many patterns, whose cache misses overlap. A caller that checks candidates
  /// anyway can allow up to `slack` other suffixes at each end of a range, which saves steps.
  void find(std::span<const PackedPattern> patterns, std::span<Span> ranges,
            std::uint64_t slack = 0);

  /// The length of the longest prefix of `pattern` that occurs anywhere in the text.
  std::uint64_t longest_prefix(const PackedPattern& pattern);

  /// From now on, ranges are right only about the suffixes that start within `window`, and may
  /// hold or lack any others. In return, the text outside the window is seldom read.
  void restrict_to(Span window);
  Span window() const { return window_; }

  SuffixArrayReader& suffix_array() { return suffix_array_; }
  TextReader& text() { return text_; }

 private:
  struct Bisection;
  struct Comparison {
    std::uint64_t shared;
    bool suffix_is_less;
  };

  void find_together(std::span<const PackedPattern> patterns, std::span<Span> ranges,
                     std::uint64_t slack);
  Span buckets_of(const PackedPattern& pattern) const;
  Bisection start(const PackedPattern& pattern, Span buckets);
  void choose_suffix(Bisection& bisection);
  bool halve(Bisection& bisection, const PackedPattern& pattern, Bisection& fork);
  Comparison compare(Position position, const PackedPattern& pattern, std::uint64_t shared);

  unsigned letter_bits_;
  unsigned letters_per_word_;
  unsigned prefix_bits_;
  Span window_;
  std::uint64_t most_skips_ = 0;
  IntegerReader prefix_table_;
  SuffixArrayReader suffix_array_;
  TextReader text_;
};

}  // namespace exsa
