#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "io/table/cells.h"
#include "io/table/column_tally.h"
#include "io/table/table_format.h"

namespace exsa {

/// What the line that names a table's columns says about the rows.
struct Heading {
  char separator = kUnsplit;
  std::size_t cell_count = 0;
  std::vector<std::size_t> places;   ///< For each column of the format, or kNoCell.
  std::vector<std::size_t> filled;   ///< The places of its cells that are not empty.
  std::vector<std::size_t> remarks;  ///< The places of notes, which never name a row.

  /// Sets the place of each column in a row, also if runs of tabs line the row up.
  void place_columns(const Cells& row, std::vector<std::size_t>& row_places) const;
};

/// Whether `line` names columns. `next` is the line below it, or empty.
bool is_heading(const TableFormat& format, std::string_view line, std::string_view next);

/// Returns nothing if the line has one cell, or is out of step with the rows. `tally` holds the
/// first rows, and learns which cells the heading rules out as values.
std::optional<Heading> read_heading(const TableFormat& format, std::string_view line,
                                    std::string_view first_row, ColumnTally& tally);

/// Whether a cell that would do as a value is rather a word above one, as `tag` is above `GAATTC`.
bool is_word_above_capitals(std::string_view cell, std::string_view below);

}  // namespace exsa
