#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>

#include "io/table/cells.h"

namespace exsa {

/// What the first rows of a table have at each place. It settles rows that are in doubt alone:
/// `CAT,GAATTC` holds two sequences, but below `EcoRI,GAATTC` its first cell is a name.
class ColumnTally {
 public:
  /// `doubtful` is for a valid value in a row that has one too many.
  enum class Holds : std::uint8_t { value, doubtful, text };

  void count(const Cells& row, std::size_t place, Holds holds) {
    Counts& counts = counts_[{row.separator(), place}];
    counts.has_valid |= holds != Holds::text;
    counts.values += holds == Holds::value;
    counts.others += holds == Holds::text;
  }
  /// Makes `is_mostly_text` true.
  void mark_as_text(const Cells& row, std::size_t place) {
    Counts& counts = counts_[{row.separator(), place}];
    counts.others = std::max(counts.values, 1U);
  }

  bool has_values(const Cells& row, std::size_t place) const { return at(row, place).has_valid; }
  bool is_mostly_text(const Cells& row, std::size_t place) const {
    const Counts counts = at(row, place);
    return counts.others > 0 && counts.others >= counts.values;
  }

 private:
  struct Counts {
    bool has_valid = false;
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
