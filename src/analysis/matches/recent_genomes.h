#pragma once

#include <algorithm>
#include <cstdint>

#include "extmem/memory.h"
#include "util/bits.h"

namespace exsa {

/// For each letter, the genomes in order of their latest suffix that follows this letter, with the
/// LCP between neighbours. Letters are numbered from zero, and the last one stands for a break.
class RecentGenomes {
 public:
  RecentGenomes(MemoryBudget& budget, std::uint64_t genomes, unsigned letters)
      : genomes_(genomes), entries_(budget, letters * (genomes + 1)), letters_(letters) {
    for (unsigned letter = 0; letter < letters; ++letter) {
      Entry& head = list(letter)[genomes];
      head.older = head.newer = static_cast<std::uint32_t>(genomes);
    }
  }

  /// Takes the next suffix. Calls `visit(other, lcp)` for the genomes whose suffixes form a maximal
  /// match of more than `floor` letters with it, unless this genome has had a closer suffix.
  template <class Visitor>
  void add(std::uint64_t genome, unsigned letter, std::uint64_t lcp_before, std::uint64_t floor,
           Visitor&& visit) {
    const std::uint64_t seen = list(letter)[genome].time;
    for (unsigned other_letter = 0; other_letter < letters_; ++other_letter) {
      Entry* const entries = list(other_letter);
      const Entry* entry = &entries[genomes_];
      std::uint64_t lcp = entries[genomes_].lcp = std::min(entry->lcp, lcp_before);
      if (other_letter == letter && letter + 1 < letters_) continue;
      while (lcp > floor && entries[entry->older].time > seen) {
        if (entry->older != genome) visit(entry->older, lcp);
        entry = &entries[entry->older];
        lcp = std::min(lcp, entry->lcp);
      }
    }
    move_to_front(list(letter), static_cast<std::uint32_t>(genome));
  }

 private:
  /// The lists are circular, and their heads, which stand for the present, have time zero.
  struct Entry {
    std::uint32_t older;
    std::uint32_t newer;
    std::uint64_t lcp;   ///< With the older entry.
    std::uint64_t time;  ///< Zero for a genome that is not on the list.
  };

  Entry* list(unsigned letter) { return &entries_[letter * (genomes_ + 1)]; }

  void move_to_front(Entry* entries, std::uint32_t genome) {
    Entry& entry = entries[genome];
    if (entry.time != 0) {
      entries[entry.newer].lcp = std::min(entries[entry.newer].lcp, entry.lcp);
      entries[entry.newer].older = entry.older;
      entries[entry.older].newer = entry.newer;
    }
    Entry& head = entries[genomes_];
    entry = {.older = head.older,
             .newer = static_cast<std::uint32_t>(genomes_),
             .lcp = head.lcp,
             .time = ++clock_};
    entries[head.older].newer = genome;
    head.older = genome;
    head.lcp = kAllOnes;
  }

  std::uint64_t genomes_;
  Buffer<Entry> entries_;
  unsigned letters_;
  std::uint64_t clock_ = 0;
};

}  // namespace exsa
