#pragma once

#include <cstdint>

#include "index/access/index_access.h"
#include "search/batches/findings.h"
#include "search/hits/hit_list.h"
#include "search/hits/seed_plan.h"

namespace exsa {

/// The hits of stored reads, from one round of Lookups. Each seed travels with its packed query, so
/// an occurrence is checked where its text is in memory, and only hits are sorted back to the order
/// of the reads.
///
/// I/O:    That of Lookups, with 48 bytes for each seed of a 100-base read. Each hit takes 16
/// bytes,
///         written and read once.
/// Memory: What the budget has left while it is made, and then `memory`.
class HitSweep {
 public:
  /// A hit with the number of its read. For a count, `order` is a part of that count instead.
  struct ReadHit {
    std::uint64_t read;
    std::uint64_t order;
    std::uint64_t offsets;
  };

  /// One thread's way to the hits.
  class Reader {
   public:
    Reader(HitSweep& sweep, Workspace& workspace, std::uint64_t memory)
        : count_only_(sweep.rules_.count_only), findings_(sweep.hits_, workspace, memory) {}

    /// See BatchFindings.
    bool prepare(const BatchTurn& turn) { return findings_.prepare(turn); }
    void collect(std::uint32_t read, HitList& hits);

   private:
    bool count_only_;
    BatchFindings<ReadHit> findings_;
  };

  HitSweep(IndexAccess& access, StoredReads& reads, const SearchRules& rules, std::uint64_t memory,
           const Progress& progress);

  /// Whether queries of this length were searched for. Others must be searched for alone.
  bool covers(std::uint64_t length) const;

 private:
  SearchRules rules_;
  SeedPlan plan_;
  SharedSorter<ReadHit> hits_;
};

}  // namespace exsa
