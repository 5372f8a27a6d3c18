#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "extmem/memory.h"
#include "util/bits.h"

namespace exsa {

/// For each letter and each class of genomes, a list of the genomes in order of their latest suffix
/// that follows this letter, with the LCP between neighbours. The last letter stands for a break.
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
      for (std::uint64_t head = genomes; head < stride_; ++head) {
        entries_of(letter)[head].older = static_cast<std::uint32_t>(head);
      }
    }
  }

  /// Takes the next suffix. Calls `visit(other, lcp)` for the genomes whose suffixes form a maximal
  /// match with it that exceeds the floor of their class, unless its genome has had a closer one.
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
  /// The lists are circular. Their heads, which stand for the present, come after the genomes.
  struct Entry {
    std::uint32_t older;
    std::uint32_t newer;
    std::uint64_t lcp;   ///< With the older entry.
    std::uint64_t time;  ///< Zero for a head, and for a genome that is on no list.
  };

  Entry* entries_of(unsigned letter) { return &entries_[letter * stride_]; }

  void move_to_front(Entry* entries, std::uint32_t genome, std::uint32_t head_place) {
    Entry& entry = entries[genome];
    if (entry.time != 0) {
      entries[entry.newer].lcp = std::min(entries[entry.newer].lcp, entry.lcp);
      entries[entry.newer].older = entry.older;
      entries[entry.older].newer = entry.newer;
    }
    Entry& head = entries[head_place];
    entry = {.older = head.older, .newer = head_place, .lcp = head.lcp, .time = ++clock_};
    entries[head.older].newer = genome;
    head.older = genome;
    head.lcp = kAllOnes;
  }

  std::uint64_t genomes_;
  std::uint64_t stride_;
  unsigned letters_;
  Buffer<Entry> entries_;
  std::uint64_t clock_ = 0;
};

}  // namespace exsa
