#include "search/lookup/binary_search.h"

#include <algorithm>
#include <utility>

namespace exsa {

/// The search for one end of a pattern's range, or for both until it meets a suffix that matches.
struct BinarySearch::Bisection {
  enum class Goal : std::uint8_t { both, begin, end };

  /// These two are indexed by the outcome of a comparison, which no processor can predict.
  std::array<std::uint64_t, 2> bounds;  ///< The half-open range of ranks that is left.
  std::array<std::uint64_t, 2> shared;  ///< What the pattern shares with a suffix below, and above.
  VisibleSuffixes::Entry pivot;         ///< The suffix to compare next.
  std::uint32_t pattern;
  Goal goal;

  Rank middle() const { return (bounds[0] + bounds[1]) / 2; }
  std::uint64_t known() const { return std::min(shared[0], shared[1]); }
  void narrow(bool upwards, std::uint64_t shared_letters) {
    bounds[!upwards] = std::array<std::uint64_t, 2>{middle(), pivot.rank + 1}[upwards];
    shared[!upwards] = shared_letters;
  }
};

BinarySearch::BinarySearch(const StoredIndex& index, MemoryBudget& budget, const Caching& ranks,
                           const Caching& text, const ForwardStrand* only)
    : shape_(index.shape()),
      letter_bits_(index.codes().bits()),
      letters_per_word_(index.codes().letters_per_word()),
      prefix_table_(index, budget, ranks.part(4)),
      suffixes_(index, only, budget, ranks),
      text_(index.text(), budget, text) {
  for (unsigned bits = 0; bits < letters_in_bits_.size(); ++bits) {
    letters_in_bits_[bits] = static_cast<std::uint8_t>(bits / letter_bits_);
  }
}

template <class Pattern>
[[gnu::always_inline]] inline BinarySearch::Comparison BinarySearch::compare(Position position,
                                                                             const Pattern& pattern,
                                                                             std::uint64_t shared) {
  const std::uint64_t limit = std::min(pattern.length, text_.next_break(position) - position);
  for (; shared < limit; shared += letters_per_word_) {
    const std::uint64_t letters = text_.word(position + shared);
    const std::uint64_t wanted = pattern.word(shared, letter_bits_);
    const unsigned equal = letters_in_bits_[std::countl_zero(letters ^ wanted)];
    if (equal < std::min<std::uint64_t>(letters_per_word_, limit - shared)) {
      return {shared + equal, letters < wanted};
    }
  }
  return {limit, limit < pattern.length};
}

std::uint64_t BinarySearch::shared_letters(Position position, const PackedPattern& pattern) {
  return compare(position, pattern, 0).shared;
}

/// Halves each bisection until no more than `slack` ranks are left. `choose` gives its next pivot.
/// `take` hears how that compares, narrows the bisection, and may return another to run as well.
///
/// Memory is asked for in loops that do nothing else. Amid other work, a prefetch that misses the
/// TLB holds up the stores behind it, and the misses no longer overlap.
template <class Pattern, class Choose, class Take>
void BinarySearch::bisect(std::span<const Pattern> patterns, std::span<Bisection> bisections,
                          std::uint64_t slack, Choose choose, Take take) {
  std::array<std::array<Bisection*, 2 * kInFlight + 1>, 2> lists;
  Bisection** open = lists[0].data();
  Bisection** open_end = open;
  const auto resume = [&](Bisection* bisection) {
    *open_end = bisection;
    open_end += bisection->bounds[0] + slack < bisection->bounds[1];
  };
  for (Bisection& bisection : bisections) resume(&bisection);

  for (std::size_t turn = 1; open != open_end; ++turn) {
    const std::span round(open, open_end);
    open = open_end = lists[turn % 2].data();
    for (const Bisection* bisection : round) suffix_array().prefetch(bisection->middle());
    for (Bisection* bisection : round) bisection->pivot = choose(*bisection);
    for (const Bisection* bisection : round) {
      text_.prefetch(bisection->pivot.position + bisection->known());
    }
    for (Bisection* bisection : round) {
      const Pattern& pattern = patterns[bisection->pattern];
      if (bisection->pivot.rank >= bisection->bounds[1]) {
        bisection->bounds[1] = bisection->middle();
      } else if (const Comparison found =
                     compare(bisection->pivot.position, pattern, bisection->known());
                 Bisection* fork = take(*bisection, found, found.shared == pattern.length)) {
        resume(fork);
      }
      resume(bisection);
    }
  }
}

template <class Pattern>
void BinarySearch::find(std::span<const Pattern> patterns, std::span<Span> ranges,
                        std::uint64_t slack) {
  for (std::size_t done = 0; done < patterns.size(); done += kInFlight) {
    const std::size_t count = std::min(kInFlight, patterns.size() - done);
    find_together(patterns.subspan(done, count), ranges.subspan(done, count), slack);
  }
}

template <class Pattern>
void BinarySearch::find_together(std::span<const Pattern> patterns, std::span<Span> ranges,
                                 std::uint64_t slack) {
  using Goal = Bisection::Goal;
  for (std::size_t at = 0; at < patterns.size(); ++at) {
    const Pattern& pattern = patterns[at];
    ranges[at] = prefix_table_.slots(pattern.length == 0 ? 0 : pattern.word(0, letter_bits_),
                                     pattern.length);
  }
  for (const Span& slots : ranges) prefix_table_.prefetch(slots.begin);

  std::array<Bisection, 2 * kInFlight> bisections;
  for (std::uint32_t at = 0; at < patterns.size(); ++at) {
    const Span slots = ranges[at];
    const Span first = prefix_table_.ranks({slots.begin, slots.begin + 1});
    // The table settles a short pattern, except that its first slot also has shorter suffixes.
    bisections[at] = {.bounds = {first.begin, first.end},
                      .pattern = at,
                      .goal = prefix_table_.covers(patterns[at].length) ? Goal::begin : Goal::both};
    ranges[at].end = prefix_table_.first_rank(slots.end);
  }

  std::size_t used = patterns.size();
  const auto choose = [this](const Bisection& bisection) {
    return VisibleSuffixes::Entry{bisection.middle(), suffix_array()[bisection.middle()]};
  };
  const auto take = [&](Bisection& bisection, Comparison found, bool matches) {
    Bisection* fork = nullptr;
    if (matches && bisection.goal == Goal::both) {
      fork = &(bisections[used++] = bisection);
      fork->goal = Goal::end;
      fork->narrow(true, found.shared);
      bisection.goal = Goal::begin;
    }
    bisection.narrow(found.suffix_is_less || (matches && bisection.goal == Goal::end),
                     found.shared);
    return fork;
  };
  bisect(patterns, std::span(bisections).first(used), slack, choose, take);

  for (const Bisection& ended : std::span(bisections).first(used)) {
    if (ended.goal != Goal::end) ranges[ended.pattern].begin = ended.bounds[0];
    if (ended.goal != Goal::begin) ranges[ended.pattern].end = ended.bounds[1];
  }
}

template <class Pattern>
void BinarySearch::find_longest(std::span<const Pattern> patterns, std::span<LongestMatch> matches,
                                std::uint64_t shortest) {
  for (std::size_t done = 0; done < patterns.size(); done += kInFlight) {
    const std::size_t count = std::min(kInFlight, patterns.size() - done);
    find_longest_together(patterns.subspan(done, count), matches.subspan(done, count), shortest);
  }
}

/// A binary search meets both neighbours of the place where its pattern would sort, and one of
/// those shares the most with it.
template <class Pattern>
void BinarySearch::find_longest_together(std::span<const Pattern> patterns,
                                         std::span<LongestMatch> matches, std::uint64_t shortest) {
  const auto choose = [this](const Bisection& bisection) {
    return suffixes_.next(bisection.middle(), bisection.bounds[1]);
  };
  const auto take = [&](Bisection& bisection, Comparison found, bool is_whole) -> Bisection* {
    const LongestMatch match{found.shared, bisection.pivot.position};
    LongestMatch& best = matches[bisection.pattern];
    best = *std::array<const LongestMatch*, 2>{&best, &match}[match.length > best.length];
    bisection.narrow(found.suffix_is_less, found.shared);
    if (is_whole) bisection.bounds[0] = bisection.bounds[1];
    return nullptr;
  };

  std::array<Pattern, kInFlight> sought;
  std::array<Bisection, kInFlight> bisections;
  for (std::uint32_t at = 0; at < patterns.size(); ++at) {
    sought[at] = patterns[at];
    bisections[at].pattern = at;
    matches[at] = {};
  }
  const std::uint64_t table_letters = divide_up(shape_.prefix_bits, letter_bits_);
  for (std::span open = std::span(bisections).first(patterns.size()); !open.empty();) {
    for (Bisection& bisection : open) {
      const Pattern& pattern = sought[bisection.pattern];
      const Span slots = prefix_table_.slots(pattern.word(0, letter_bits_), pattern.length);
      prefix_table_.prefetch(slots.begin);
      bisection = {.bounds = {slots.begin, slots.end}, .pattern = bisection.pattern};
    }
    for (Bisection& bisection : open) {
      for (std::uint64_t& bound : bisection.bounds) bound = prefix_table_.first_rank(bound);
    }
    bisect<Pattern>(sought, open, 0, choose, take);

    // Suffixes in other slots of the prefix table share at most `elsewhere` letters with the
    // pattern. If the best match so far is shorter, the search is repeated for that many.
    std::size_t again = 0;
    for (const Bisection& ended : open) {
      const std::uint32_t at = ended.pattern;
      const std::uint64_t elsewhere = std::min(sought[at].length, table_letters) - 1;
      if (matches[at].length >= elsewhere) continue;
      if (elsewhere < shortest) {
        matches[at].length = elsewhere;
      } else {
        sought[at].length = elsewhere;
        open[again++].pattern = at;
      }
    }
    open = open.first(again);
  }
}

template void BinarySearch::find(std::span<const PackedPattern>, std::span<Span>, std::uint64_t);
template void BinarySearch::find(std::span<const TextPattern>, std::span<Span>, std::uint64_t);
template void BinarySearch::find_longest(std::span<const PackedPattern>, std::span<LongestMatch>,
                                         std::uint64_t);
template void BinarySearch::find_longest(std::span<const TextPattern>, std::span<LongestMatch>,
                                         std::uint64_t);

}  // namespace exsa
