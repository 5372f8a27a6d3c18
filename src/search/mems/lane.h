#pragma once

#include <cstdint>
#include <functional>

#include "search/mems/job.h"
#include "search/mems/probe.h"

namespace exsa {

/// Finds the longest matches that start in one piece of the query: those that lie inside no other
/// on their strand. It goes from right to left, and takes about one probe for each.
///
/// The end of the longest match at a position never grows to the left. So a probe's match, extended
/// to the left, is a longest one if the next probe to its left ends earlier. And a match that is
/// too short rules out all starts that are closer to its end than the least length.
class Lane {
 public:
  /// What the lanes of one thread share.
  struct Context {
    /// Only matches of these lengths are reported, and no probe reads further.
    Span lengths;
    TextReader& query;
    TextReader& shifted_query;  ///< For comparing the query with itself.
    std::function<void(const ExactMatch&)> report;
    bool met_longer_match = false;
  };

  /// The first start is at least `lengths.begin` before `stretch_end`, the next break.
  Lane(Span starts, Position stretch_end, Context& context);

  Probe next_probe(Context& context) const;
  /// Takes in the finished probe. Returns whether another is needed.
  bool advance(const Probe& probe, Context& context);

 private:
  /// Where the query repeats itself, so do its matches. In a satellite or a homopolymer they can be
  /// both many and long, so those of one period are copied instead of being searched for again.
  struct Repeat {
    Span zone;
    std::uint64_t period = 0;  ///< Zero if there is no repeat.
  };

  std::uint64_t leap(const Context& context) const;
  bool take_match(const Probe& probe, Context& context);
  void report(ExactMatch match, Context& context) const;
  void look_for_repeat(std::uint64_t length, Context& context);
  void skip_repeat();

  Position first_;   ///< The first start that is this lane's to report.
  Position bottom_;  ///< The position before, if it is a letter: the last that may need a probe.
  Position cursor_;
  Position bound_;  ///< No match at the cursor ends after this.
  /// The match from just after the cursor to the bound occurs here, or there is none.
  Position pending_ = kNone;
  /// An occurrence may extend only a little where others go far. So while the pending match keeps
  /// growing, probes try to leap further and further ahead of the cursor.
  std::uint64_t stride_ = 0;

  Repeat repeat_;
  /// An earlier probe to compare with: the longest since it was last renewed, which happens at
  /// doubling intervals as in Brent's cycle finder.
  Position anchor_ = 0;
  std::uint64_t anchor_length_ = 0;
  std::uint64_t long_probes_ = 0;

  static constexpr Position kNone = kAllOnes;
};

}  // namespace exsa
