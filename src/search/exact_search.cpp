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

  Rank low;
  Rank high;
  std::uint64_t shared_below;  ///< Letters that the pattern shares with a suffix before `low`,
  std::uint64_t shared_above;  ///< and with one from `high` on.
  Rank rank;                   ///< The suffix to compare next,
  Position position;           ///< and where it starts.
  std::uint32_t pattern;
  Goal goal;

  Rank middle() const { return (low + high) / 2; }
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

/// Takes the first suffix from the middle on that lies in the window, or `high` if there is none.
inline void ExactSearch::choose_suffix(Bisection& bisection) {
  const Rank middle = bisection.middle();
  for (bisection.rank = middle; bisection.rank < bisection.high; ++bisection.rank) {
    bisection.position = suffix_array_[bisection.rank];
    if (window_.contains(bisection.position) || bisection.rank - middle == most_skips_) break;
  }
  text_.prefetch(bisection.position + std::min(bisection.shared_below, bisection.shared_above));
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

/// Each loop asks for the memory that the next one reads.
void ExactSearch::find_together(std::span<const PackedPattern> patterns, std::span<Span> ranges,
                                std::uint64_t slack) {
  using Goal = Bisection::Goal;
  for (std::size_t at = 0; at < patterns.size(); ++at) {
    ranges[at] = buckets_of(patterns[at]);
    prefix_table_.prefetch(ranges[at].begin);
  }

  std::array<Bisection, 2 * kInFlight> open;
  std::size_t open_count = 0;
  const auto resume = [&](const Bisection& bisection, std::size_t& count) {
    if (bisection.goal != Goal::end) ranges[bisection.pattern].begin = bisection.low;
    if (bisection.goal != Goal::begin) ranges[bisection.pattern].end = bisection.high;
    suffix_array_.prefetch(bisection.middle());
    open[count] = bisection;
    count += bisection.low + slack < bisection.high;
  };
  for (std::uint32_t at = 0; at < patterns.size(); ++at) {
    const Span buckets = ranges[at];
    ranges[at].end = prefix_table_[buckets.end];
    // The table settles a short pattern, except that its first bucket also has shorter suffixes.
    const bool is_short = patterns[at].length * letter_bits_ <= prefix_bits_;
    resume({.low = prefix_table_[buckets.begin],
            .high = prefix_table_[buckets.begin + 1],
            .pattern = at,
            .goal = is_short ? Goal::begin : Goal::both},
           open_count);
  }

  std::array<Bisection, kInFlight> forks;
  while (open_count > 0) {
    const std::span round(open.data(), std::exchange(open_count, 0));
    for (Bisection& bisection : round) choose_suffix(bisection);
    std::size_t fork_count = 0;
    for (Bisection step : round) {
      if (step.rank == step.high) {
        step.high = step.middle();
        resume(step, open_count);
        continue;
      }
      const PackedPattern& pattern = patterns[step.pattern];
      const Comparison found =
          compare(step.position, pattern, std::min(step.shared_below, step.shared_above));
      const bool matches = found.shared == pattern.length;
      if (matches && step.goal == Goal::both) {
        Bisection& fork = forks[fork_count++] = step;
        fork.goal = Goal::end;
        fork.low = step.rank + 1;
        fork.shared_below = found.shared;
        step.goal = Goal::begin;
      }
      if (found.suffix_is_less || (matches && step.goal == Goal::end)) {
        step.low = step.rank + 1;
        step.shared_below = found.shared;
      } else {
        step.high = step.middle();
        step.shared_above = found.shared;
      }
      resume(step, open_count);
    }
    for (const Bisection& fork : std::span(forks).first(fork_count)) resume(fork, open_count);
  }
}

}  // namespace exsa
