#pragma once

#include <cstdint>

#include "extmem/memory/plan.h"
#include "extmem/merge/shared_sorter.h"
#include "index/access/index_access.h"
#include "search/lookup/lookup.h"
#include "search/mems/query_batch.h"

namespace exsa {

/// What is to be matched against what.
struct MatchingJob {
  IndexAccess& access;
  const ForwardStrand* only;  ///< The suffixes that count, or null for all.
  const QueryBatch& queries;
  Span positions;  ///< Of the queries' text: some whole queries.
  std::uint64_t min_length;

  Workspace& workspace() const { return access.workspace(); }
  const IndexShape& shape() const { return access.index().shape(); }
  /// No stage fills more than three sorters at once.
  std::uint64_t sorter_memory() const {
    return MemoryPlan(workspace(), {{"the next sorter", 1}, {"the others and the search", 7}})
        .first();
  }
};

/// Equal letters in the query text and in the reference.
struct ExactMatch {
  Position query;
  Position reference;
  std::uint64_t length;
};

using MatchSorter = SharedSorter<ExactMatch>;

/// A match whose part of the query lies inside no other's on that strand, at one of its places.
struct OuterMatch : ExactMatch {
  Copies copies = Copies::unknown;  ///< Of its letters in the reference.
};

/// Appends `length` letters of a text to the words of a look-up, as its key.
inline void append_key(TextReader& text, Position start, std::uint64_t length,
                       std::vector<std::uint64_t>& words) {
  for (std::uint64_t bit = 0; bit < length * text.codes().bits(); bit += 64) {
    words.push_back(text.bits_at(start * text.codes().bits() + bit));
  }
}

}  // namespace exsa
