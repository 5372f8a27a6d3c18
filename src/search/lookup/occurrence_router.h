#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "index/access/text_sweep.h"
#include "search/lookup/lookup.h"

namespace exsa {

/// One thread's way from the ranks of keys to its visitor. The occurrences go there at once, or by
/// way of a TextSweep if they need text that is on disk. Look-ups with the same ranks travel
/// together, so the positions of a repeat are not stored again for each read.
///
/// Memory: kMemory, and that of a BinarySearch, a visitor and a TextSweep::Writer.
class OccurrenceRouter {
 public:
  static constexpr std::uint64_t kMemory =
      (TextSweep::kMostRequestPositions + TextSweep::kMostRequestWords) * sizeof(std::uint64_t);

  /// Without a `text_sweep`, the text is read where it is needed.
  OccurrenceRouter(const StoredIndex& index, const LookupRules& rules, MemoryBudget& budget,
                   const Caching& ranks, const Caching& text, TextSweep* text_sweep = nullptr);

  BinarySearch& binary_search() { return search_; }
  /// Finds the ranks of up to BinarySearch::kInFlight look-ups, and sends on their occurrences.
  void search(std::span<Lookup> lookups);

  /// Takes look-ups whose keys have these ranks; or, unless `is_certain`, have these or none.
  void send_range(std::span<Lookup> lookups, Span ranks, bool is_certain);

  /// A suffix that shares as much with a key as any other does.
  struct BestSuffix {
    Position position;
    /// If it shares fewer letters than these, it is not the best after all.
    std::uint8_t assured;
    /// Its LCP with its closest neighbour, or kLargeLcp and above for any larger one.
    std::uint8_t repeated;
  };
  /// Takes look-ups with Want::longest.
  void send_longest(std::span<const Lookup> lookups, const BestSuffix& suffix);

  /// Takes what routers have sent to a window of the text.
  void check(TextSweep::Reader& requests);
  void finish();

 private:
  /// The word after a request's look-ups, unless they want only positions or contexts.
  struct Note {
    std::uint64_t count : 48;
    std::uint64_t assured : 8;
    std::uint64_t repeated : 8;
  };

  void search_longest(std::span<const Lookup> lookups);
  void send_wanted(std::span<Lookup> lookups, Span ranks, bool is_certain);
  void send_all(std::span<const Lookup> lookups, Span ranks, bool is_certain);
  /// Sends the first `count` of `positions_`.
  void send(std::span<const Lookup> lookups, std::size_t count, Note note, bool is_certain);
  void check_longest(const Lookup& lookup, Position position, Note note);
  void visit_longest(const Lookup& lookup, const LongestMatch& match, Found found);

  const LookupRules& rules_;
  BinarySearch search_;
  std::unique_ptr<LookupVisitor> visitor_;
  std::optional<TextSweep::Writer> requests_;
  Buffer<std::uint64_t> positions_;
  Buffer<std::uint64_t> words_;
};

}  // namespace exsa
