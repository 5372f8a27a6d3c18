#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "index/lcp_coding.h"
#include "search/lookup/binary_search.h"

namespace exsa {

/// What the asker of a look-up is to hear of its key.
enum class Want : std::uint8_t {
  count,      ///< How often it occurs, up to LookupRules::most.
  positions,  ///< Every occurrence. The visitor will not read the text there.
  contexts,   ///< Every occurrence, with the text around it at hand.
  sample,     ///< As `contexts`; but of more than LookupRules::most, only an even sample.
  longest,    ///< One occurrence of its longest prefix that has any.
};

/// The `number`th of `size` evenly spaced ranks in a range that has at least as many.
inline Rank sampled_rank(Span ranks, std::uint64_t number, std::uint64_t size) {
  return ranks.begin + ranks.size() * number / size;
}

/// Visits the ranks of Want::sample: all, or if there are more than `most`, `size` of them.
template <class Visitor>
void for_each_sampled_rank(Span ranks, std::uint64_t most, std::uint64_t size, Visitor&& visit) {
  if (ranks.size() <= most) {
    for (Rank rank = ranks.begin; rank < ranks.end; ++rank) visit(rank);
    return;
  }
  for (std::uint64_t number = 0; number < size; ++number) visit(sampled_rank(ranks, number, size));
}

/// A key to search for, within words that come back with the answer: a packed read, for example.
struct Lookup {
  /// A sweep sees LCP values only as far as their own bytes hold them.
  static constexpr std::uint64_t kLongestKey = kLargeLcp;
  /// For a sweep. See Lookups::most_words.
  static constexpr std::size_t kMostWords = 255;

  std::span<const std::uint64_t> words;
  std::uint32_t tag = 0;  ///< For the asker's own use, such as the number of the read.
  std::uint16_t key_start = 0;
  std::uint8_t key_length = 0;
  Want want = Want::contexts;

  PackedPattern key() const { return {words.data(), key_start, key_length}; }

  /// The word that goes before `words` on the scratch disks. It is never all ones.
  std::uint64_t head() const {
    return std::uint64_t{tag} << 32 | std::uint64_t{key_start} << 19 |
           std::uint64_t{key_length} << 11 | static_cast<std::uint64_t>(want) << 8 | words.size();
  }
  /// The look-up whose head is at `stored`.
  static Lookup at(const std::uint64_t* stored) {
    return {.words = {stored + 1, *stored & low_bits(8)},
            .tag = static_cast<std::uint32_t>(*stored >> 32),
            .key_start = static_cast<std::uint16_t>(*stored >> 19 & low_bits(13)),
            .key_length = static_cast<std::uint8_t>(*stored >> 11),
            .want = static_cast<Want>(*stored >> 8 & low_bits(3))};
  }
};

/// Moves the look-ups that pass a test to the front of `lookups`, and takes them off it.
template <class Predicate>
std::span<Lookup> split_off(std::span<Lookup>& lookups, Predicate holds) {
  const std::span front(lookups.begin(), std::partition(lookups.begin(), lookups.end(), holds));
  lookups = lookups.subspan(front.size());
  return front;
}

/// How often a string occurs, as far as a search has seen by the way.
enum class Copies : std::uint8_t { unknown, one, several };

/// An answer. A key that does not occur gets none, and one with many occurrences may get several.
struct Found {
  /// Where the key starts, in no order. There is one for Want::longest, and it means nothing for
  /// Want::count.
  std::span<const std::uint64_t> positions;
  /// Of all its occurrences, for Want::count and Want::sample.
  std::uint64_t count = 0;
  /// Of the prefix that occurs, for Want::longest.
  std::uint64_t length = 0;
  Copies copies = Copies::unknown;
  /// If that prefix has one copy, so have this many of its first letters.
  std::uint64_t unique_length = 0;
};

/// One thread's way to hear answers. They come in no order, and not on the thread that asked.
class LookupVisitor {
 public:
  /// From this many occurrences on, `take_ranks` is tried first.
  static constexpr std::uint64_t kFrequent = 32 * kKiB;

  virtual ~LookupVisitor() = default;

  virtual void visit(const Lookup& lookup, const Found& found) = 0;
  /// Lets the visitor go through a frequent key's suffixes itself, if it can do with a few of them.
  /// The text may be on disk. Returns whether it did.
  virtual bool take_ranks(const Lookup& /*lookup*/, Span /*ranks*/) { return false; }
  virtual void finish() {}
};

/// What holds for all the look-ups of one round.
struct LookupRules {
  /// About how many there will be, and with how many words each. It only sizes buffers.
  std::uint64_t expected = 0;
  std::uint64_t expected_words = 4;
  std::uint64_t most = kAllOnes;        ///< See Want::count and Want::sample.
  std::uint64_t sample_size = 1;        ///< From 1 to `most`. See `for_each_sampled_rank`.
  std::uint64_t shortest = 1;           ///< Want::longest gets no answer if its match is shorter.
  const ForwardStrand* only = nullptr;  ///< If set, no other suffix counts. Not for Want::sample.

  /// The most that an asking thread, or a visitor, takes from the budget for its own needs.
  std::uint64_t thread_memory = 0;
  /// The visitor should read the text through `search`, which outlives it.
  std::function<std::unique_ptr<LookupVisitor>(BinarySearch& search)> make_visitor;
};

}  // namespace exsa
