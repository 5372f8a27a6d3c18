#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "extmem/memory/budget.h"
#include "util/bits.h"

namespace exsa {

/// Finds, for each suffix in sorted order, the nearest earlier suffix of every other genome.
///
/// These are move-to-front lists: a genome goes to the front whenever one of its suffixes passes,
/// and each entry keeps its LCP with the next. After suffixes of the genomes A B C B, the list is
/// B C A. The LCP of a new suffix with each of them is a running minimum along the list, so a walk
/// can stop as soon as that is too small to matter.
///
/// There is a list for each class of genomes and each letter that precedes the suffix, so that
/// matches which extend to the left are never visited. The last letter stands for a break.
class RecentGenomes {
 public:
  struct Suffix {
    std::uint64_t genome;
    unsigned genome_class;
    unsigned letter;
    std::uint64_t lcp_before;
  };

  RecentGenomes(MemoryBudget& budget, std::uint64_t genomes, unsigned classes, unsigned letters)
      : genomes_(genomes),
        stride_(genomes + classes),
        letters_(letters),
        entries_(budget, letters * stride_) {
    for (unsigned letter = 0; letter < letters; ++letter) {
      for (std::uint64_t sentinel = genomes; sentinel < stride_; ++sentinel) {
        entries_of(letter)[sentinel].older = static_cast<std::uint32_t>(sentinel);
      }
    }
  }

  /// Takes the next suffix. Calls `visit(other, lcp)` for each genome with which it has a maximal
  /// match longer than the floor of that genome's class. The walk ends at the previous suffix of
  /// its own genome and letter, which was nearer to all that lie beyond.
  template <class Visitor>
  void add(const Suffix& suffix, std::span<const std::uint64_t> floors, Visitor&& visit) {
    const std::uint64_t seen = entries_of(suffix.letter)[suffix.genome].time;
    for (unsigned letter = 0; letter < letters_; ++letter) {
      Entry* const entries = entries_of(letter);
      const bool extends = letter == suffix.letter && letter + 1 < letters_;
      for (std::size_t genome_class = 0; genome_class < floors.size(); ++genome_class) {
        Entry* entry = &entries[genomes_ + genome_class];
        entry->lcp = std::min(entry->lcp, suffix.lcp_before);
        std::uint64_t lcp = extends ? 0 : entry->lcp;
        while (lcp > floors[genome_class] && entries[entry->older].time > seen) {
          if (entry->older != suffix.genome) visit(entry->older, lcp);
          entry = &entries[entry->older];
          lcp = std::min(lcp, entry->lcp);
        }
      }
    }
    move_to_front(entries_of(suffix.letter), static_cast<std::uint32_t>(suffix.genome),
                  static_cast<std::uint32_t>(genomes_ + suffix.genome_class));
  }

 private:
  /// The lists are circular and doubly linked, with a sentinel each, stored after the genomes. A
  /// sentinel's `lcp` is that of the current suffix with the front of its list.
  struct Entry {
    std::uint32_t older;
    std::uint32_t newer;
    std::uint64_t lcp;   ///< With the older entry.
    std::uint64_t time;  ///< Of its latest suffix; zero for a sentinel, or if there was none.
  };

  Entry* entries_of(unsigned letter) { return &entries_[letter * stride_]; }

  void move_to_front(Entry* entries, std::uint32_t genome, std::uint32_t sentinel_place) {
    Entry& entry = entries[genome];
    if (entry.time != 0) {
      entries[entry.newer].lcp = std::min(entries[entry.newer].lcp, entry.lcp);
      entries[entry.newer].older = entry.older;
      entries[entry.older].newer = entry.newer;
    }
    Entry& sentinel = entries[sentinel_place];
    entry = {
        .older = sentinel.older, .newer = sentinel_place, .lcp = sentinel.lcp, .time = ++clock_};
    entries[sentinel.older].newer = genome;
    sentinel.older = genome;
    sentinel.lcp = kAllOnes;
  }

  std::uint64_t genomes_;
  std::uint64_t stride_;
  unsigned letters_;
  Buffer<Entry> entries_;
  std::uint64_t clock_ = 0;
};

}  // namespace exsa
