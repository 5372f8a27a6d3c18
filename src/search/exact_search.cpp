#include "search/exact_search.h"

#include <algorithm>
#include <array>
#include <utility>

namespace exsa {
namespace {

/// Enough to fill the processor's queue of misses, even once most of the searches have ended.
constexpr std::size_t kInFlight = 128;

}  // namespace

/// The search for one end of a pattern's range, or for both until it meets a suffix that matches.
struct ExactSearch::Bisection {
  enum class Goal : std::uint8_t { both, begin, end };

  /// These two are indexed by the outcome of a comparison, which no processor can predict.
  std::array<Rank, 2> bounds;           ///< The half-open range that is left.
  std::array<std::uint64_t, 2> shared;  ///< What the pattern shares with a suffix below, and above.
  Rank rank;                            ///< The suffix to compare next,
  Position position;                    ///< and where it starts.
  std::uint32_t pattern;
  Goal goal;

  Rank middle() const { return (bounds[0] + bounds[1]) / 2; }
  std::uint64_t known() const { return std::min(shared[0], shared[1]); }
  void narrow(bool upwards, std::uint64_t shared_letters) {
    bounds[!upwards] = std::array<Rank, 2>{middle(), rank + 1}[upwards];
    shared[!upwards] = shared_letters;
  }
};

ExactSearch::ExactSearch(const StoredIndex& index, MemoryBudget& budget, const Caching& ranks,
                         const Caching& text)
    : letter_bits_(index.codes().bits()),
      letters_per_word_(index.codes().letters_per_word()),
      prefix_bits_(static_cast<unsigned>(index.shape().prefix_bits)),
      window_{0, index.shape().text_length},
      prefix_table_(index.prefix_table(budget, ranks.part(4))),
      suffix_array_(index.suffix_array(budget, ranks)),
      text_(index.text(), budget, text) {}

void ExactSearch::restrict_to(Span window) {
  window_ = window;
  // In a tandem repeat, long runs of suffixes lie outside. There, reading the text costs less.
  most_skips_ = 256 * (text_.length() / window.size());
}

Span ExactSearch::find(const PackedPattern& pattern) {
  Span range;
  find_together({&pattern, 1}, {&range, 1}, 0);
  return range;
}

void ExactSearch::find(std::span<const PackedPattern> patterns, std::span<Span> ranges,
                       std::uint64_t slack) {
  for (std::size_t done = 0; done < patterns.size(); done += kInFlight) {
    const std::size_t count = std::min(kInFlight, patterns.size() - done);
    find_together(patterns.subspan(done, count), ranges.subspan(done, count), slack);
  }
}

Span ExactSearch::buckets_of(const PackedPattern& pattern) const {
  const std::uint64_t known = high_bits(pattern.length * letter_bits_);
  const std::uint64_t first = known == 0 ? 0 : pattern.word(0, letter_bits_) & known;
  return {first >> (64 - prefix_bits_), ((first | ~known) >> (64 - prefix_bits_)) + 1};
}

/// Takes the first suffix from the middle on that lies in the window, or the upper bound.
inline void ExactSearch::choose_suffix(Bisection& bisection) {
  const Rank middle = bisection.middle();
  Rank rank = middle;
  Position position = suffix_array_[rank];
  while (!window_.contains(position) && rank - middle < most_skips_ &&
         ++rank < bisection.bounds[1]) {
    position = suffix_array_[rank];
  }
  bisection.rank = rank;
  bisection.position = position;
}

inline ExactSearch::Comparison ExactSearch::compare(Position position, const PackedPattern& pattern,
                                                    std::uint64_t shared) {
  const std::uint64_t limit = std::min(pattern.length, text_.next_break(position) - position);
  for (; shared < limit; shared += letters_per_word_) {
    const std::uint64_t letters = text_.word(position + shared);
    const std::uint64_t wanted = pattern.word(shared, letter_bits_);
    const unsigned equal = static_cast<unsigned>(std::countl_zero(letters ^ wanted)) / letter_bits_;
    if (equal < std::min<std::uint64_t>(letters_per_word_, limit - shared)) {
      return {shared + equal, letters < wanted};
    }
  }
  return {limit, limit < pattern.length};
}

std::uint64_t ExactSearch::longest_prefix(const PackedPattern& pattern) {
  const Span window = std::exchange(window_, {0, text_.length()});
  const Rank rank = find(pattern).begin;
  window_ = window;
  std::uint64_t longest = 0;
  for (const Rank neighbour : {Rank{rank - 1}, rank}) {
    if (neighbour >= suffix_array_.size()) continue;
    longest = std::max(longest, compare(suffix_array_[neighbour], pattern, 0).shared);
  }
  return longest;
}

ExactSearch::Bisection ExactSearch::start(const PackedPattern& pattern, Span buckets) {
  // The table settles a short pattern, except that its first bucket also has shorter suffixes.
  const bool is_short = pattern.length * letter_bits_ <= prefix_bits_;
  return {.bounds = {prefix_table_[buckets.begin], prefix_table_[buckets.begin + 1]},
          .goal = is_short ? Bisection::Goal::begin : Bisection::Goal::both};
}

/// Returns whether the search for the range's end has been split off, into `fork`.
inline bool ExactSearch::halve(Bisection& bisection, const PackedPattern& pattern,
                               Bisection& fork) {
  using Goal = Bisection::Goal;
  if (bisection.rank == bisection.bounds[1]) {
    bisection.bounds[1] = bisection.middle();
    return false;
  }
  const Comparison found = compare(bisection.position, pattern, bisection.known());
  const bool matches = found.shared == pattern.length;
  const bool forks = matches && bisection.goal == Goal::both;
  if (forks) {
    fork = bisection;
    fork.goal = Goal::end;
    fork.narrow(true, found.shared);
    bisection.goal = Goal::begin;
  }
  bisection.narrow(found.suffix_is_less || (matches && bisection.goal == Goal::end), found.shared);
  return forks;
}

/// Memory is asked for in loops that do nothing else. Amid other work, a prefetch that misses the
/// TLB holds up the stores behind it, and the misses no longer overlap.
void ExactSearch::find_together(std::span<const PackedPattern> patterns, std::span<Span> ranges,
                                std::uint64_t slack) {
  for (std::size_t at = 0; at < patterns.size(); ++at) ranges[at] = buckets_of(patterns[at]);
  for (const Span& buckets : ranges) prefix_table_.prefetch(buckets.begin);

  using List = std::array<Bisection*, 2 * kInFlight + 1>;
  std::array<Bisection, 2 * kInFlight + 1> bisections;
  std::array<List, 2> lists;
  Bisection* unused = bisections.data();
  Bisection** open = lists[0].data();
  Bisection** open_end = open;
  const auto resume = [&](Bisection* bisection) {
    *open_end = bisection;
    open_end += bisection->bounds[0] + slack < bisection->bounds[1];
  };
  for (std::uint32_t at = 0; at < patterns.size(); ++at) {
    *unused = start(patterns[at], ranges[at]);
    unused->pattern = at;
    ranges[at].end = prefix_table_[ranges[at].end];
    resume(unused++);
  }

  for (std::size_t turn = 1; open != open_end; ++turn) {
    const std::span round(open, open_end);
    open = open_end = lists[turn % 2].data();
    for (const Bisection* bisection : round) suffix_array_.prefetch(bisection->middle());
    for (Bisection* bisection : round) choose_suffix(*bisection);
    for (const Bisection* bisection : round) {
      text_.prefetch(bisection->position + bisection->known());
    }
    for (Bisection* bisection : round) {
      if (halve(*bisection, patterns[bisection->pattern], *unused)) resume(unused++);
      resume(bisection);
    }
  }

  for (const Bisection& ended : std::span(bisections.data(), unused)) {
    if (ended.goal != Bisection::Goal::end) ranges[ended.pattern].begin = ended.bounds[0];
    if (ended.goal != Bisection::Goal::begin) ranges[ended.pattern].end = ended.bounds[1];
  }
}

}  // namespace exsa
