#pragma once

#include <cstdint>
#include <functional>

#include "search/mems/job.h"

namespace exsa {

/// Finds the outer matches that start in one piece of the query. It walks from right to left, and
/// takes about one search for each.
///
/// The end of the longest match at a position never grows to the left. So the match that a search
/// finds, extended to the left, is an outer one if the next search to its left ends earlier. And a
/// match that is too short rules out all starts that are closer to its end than the least length.
class MatchWalk {
 public:
  /// What the walks of one thread share.
  struct Context {
    /// Only matches of these lengths are reported, and no search reads further.
    Span lengths;
    TextReader& reference;
    TextReader& query;
    TextReader& shifted_query;  ///< For comparing the query with itself.
    std::function<void(const ExactMatch&)> report;
    bool met_longer_match = false;
  };

  /// The first start is at least `lengths.begin` before `stretch_end`, the next break.
  MatchWalk(Span starts, Position stretch_end, Context& context);

  TextPattern next_pattern(Context& context) const;
  /// Takes in the longest match of the pattern at `start`. Returns whether the walk goes on.
  bool advance(Position start, const LongestMatch& found, Context& context);

 private:
  /// Where the query repeats itself, so do its matches. In a satellite or a homopolymer they can be
  /// both many and long, so those of one period are copied instead of being searched for again.
  struct Repeat {
    Span zone;
    std::uint64_t period = 0;  ///< Zero if there is no repeat.
  };

  std::uint64_t leap(const Context& context) const;
  bool take_match(const LongestMatch& found, Context& context);
  void report(ExactMatch match, Context& context) const;
  void look_for_repeat(std::uint64_t length, Context& context);
  void skip_repeat();

  Position first_;   ///< The first start that is this walk's to report.
  Position bottom_;  ///< The position before, if it is a letter: the last that may need a search.
  Position cursor_;
  Position bound_;  ///< No match at the cursor ends after this.
  /// The match from just after the cursor to the bound occurs here, or there is none.
  Position pending_ = kNone;
  /// An occurrence may extend only a little where others go far. So while the pending match keeps
  /// growing, searches try to leap further and further ahead of the cursor.
  std::uint64_t stride_ = 0;

  Repeat repeat_;
  /// An earlier match to compare with: the longest since it was last renewed, which happens at
  /// doubling intervals as in Brent's cycle finder.
  Position anchor_ = 0;
  std::uint64_t anchor_length_ = 0;
  std::uint64_t long_matches_ = 0;

  static constexpr Position kNone = kAllOnes;
};

}  // namespace exsa
