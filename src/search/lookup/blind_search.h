#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "index/branch_table.h"
#include "search/lookup/occurrence_router.h"

namespace exsa {

/// One thread's search without the text, for keys in sorted order (Ferragina and Grossi, "The
/// String B-tree").
///
/// The least LCP value in a range of ranks is the depth at which its suffixes part, and the
/// branches tell which letter each part has there. A key follows the part with its own letter, and
/// skips the letters between two branchings unseen:
///
///     suffix   LCP  branch        The key ACTA parts at depth 1, where its C is not G, and takes
///     ACGT                        the first two suffixes. At depth 2 its T takes ACTT. Only the
///     ACTT      2     T           text can tell that the last letter differs. But if ACTT does
///     AGAT      1     G           not match, no other suffix does, and none shares more.
///
/// The keys of a slot descend together, so a range is scanned once for all of them.
///
/// I/O:    Ascending reads of the prefix table, the LCP bytes, the branches and the suffix array.
/// Memory: kMemory.
class BlindSearch {
 public:
  static constexpr std::uint64_t kMemory = 1280 * kKiB;

  /// The index needs branches unless the prefix table covers all keys. `lookup_count` is that of
  /// all threads, to size the reads.
  BlindSearch(const StoredIndex& index, const LookupRules& rules, OccurrenceRouter& router,
              MemoryBudget& budget, std::uint64_t lookup_count);

  /// Sends each look-up on to the router. They may be reordered.
  void search(std::span<Lookup> lookups);

 private:
  void search_short_key(Lookup& lookup);
  void search_fewer_letters(const Lookup& lookup, std::uint64_t letters);
  void descend(std::span<Lookup> lookups, Span ranks);
  void settle(std::span<Lookup> lookups, Span ranks);
  void send_longest(std::span<const Lookup> lookups, VisibleSuffixes::Entry entry,
                    std::uint64_t assured);
  unsigned letter_at(const Lookup& lookup, std::uint64_t offset) const;
  bool has_visible(Span ranks);

  /// The least LCP value of a range, but at most kLargeLcp.
  unsigned least_lcp(Span ranks);
  /// The first rank with that value, or the range's end.
  Rank first_with_lcp(unsigned least, Span ranks);
  unsigned least_lcp_of_page(std::uint64_t page);
  std::span<const std::uint8_t> lcp_bytes(Rank rank, Rank end);

  const LookupRules& rules_;
  OccurrenceRouter& router_;
  PrefixTable& table_;
  VisibleSuffixes& suffixes_;
  unsigned letter_bits_;
  PagedFile lcp_;
  std::optional<BranchReader> branches_;
  /// A cache of the least byte of pages of `lcp_`, below the page's number plus one. It spares a
  /// descent through a huge slot from reading that slot again at each depth.
  Buffer<std::uint64_t> page_minima_;
};

}  // namespace exsa
