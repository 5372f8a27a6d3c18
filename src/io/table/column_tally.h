#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>

#include "io/table/cells.h"

namespace exsa {

/// What the first rows of a table have at each place. It settles rows that are in doubt alone:
/// `CAT,GAATTC` holds two sequences, but below `EcoRI,GAATTC` its first cell is a name.
class ColumnTally {
 public:
  void count(const Cells& row, std::size_t place, bool is_value) {
    Counts& counts = counts_[{row.separator(), place}];
    ++(is_value ? counts.values : counts.others);
  }
  /// Makes `is_mostly_text` true.
  void mark_as_text(const Cells& row, std::size_t place) {
    Counts& counts = counts_[{row.separator(), place}];
    counts.others = std::max(counts.values, 1U);
  }

  bool has_values(const Cells& row, std::size_t place) const { return at(row, place).values > 0; }
  bool is_mostly_text(const Cells& row, std::size_t place) const {
    const Counts counts = at(row, place);
    return counts.others > 0 && counts.others >= counts.values;
  }

 private:
  struct Counts {
    unsigned values = 0;
    unsigned others = 0;
  };

  Counts at(const Cells& row, std::size_t place) const {
    const auto found = counts_.find({row.separator(), place});
    return found == counts_.end() ? Counts() : found->second;
  }

  std::map<std::pair<char, std::size_t>, Counts> counts_;  ///< By separator and place.
};

}  // namespace exsa
