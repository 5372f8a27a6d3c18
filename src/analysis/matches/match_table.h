#pragma once

#include <cstdint>
#include <mutex>

#include "analysis/matches/match.h"
#include "analysis/scan/rank_reader.h"
#include "extmem/merge/sorter.h"

namespace exsa {

/// Takes matches in any order, and lists their occurrences in the order that Occurrence defines.
/// A match and its reverse complement are listed once, even if both are added.
///
/// I/O:    An external sort of the occurrences. Matches with very many wait as ranges of ranks
///         instead, so scratch space stays linear even where the output is quadratic.
/// Memory: Its match_shares.
class MatchTable {
 public:
  MatchTable(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter);

  /// Threads can call this at once, each with its own reader.
  void add(const Match& match, RankReader& reader);
  void list(const Progress& progress, const MatchRowVisitor& visit);

 private:
  /// A `site` is twice the start along the forward strand, plus one for the reverse strand.
  struct Row {
    std::uint64_t first, length, site;
  };
  struct LargeMatch {
    std::uint64_t first, length, reversed, begin, end;
  };

  template <class Visitor>
  void for_each_site(const Match& match, RankReader& reader, Visitor&& visit) const;
  void list_large(const LargeMatch& large, RankReader& reader, const MatchRowVisitor& visit);
  void list_row(const Row& row, const MatchRowVisitor& visit);

  const StoredIndex& index_;
  Workspace& workspace_;
  MatchFilter filter_;
  std::uint64_t most_small_ranks_;
  std::mutex mutex_;
  Sorter<Row> rows_;
  Sorter<LargeMatch> large_matches_;
  std::uint64_t rows_added_ = 0;
  std::uint64_t rows_taken_ = 0;
  Pacer pacer_;
  MatchRow listed_{};
};

}  // namespace exsa
