#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/cells.h"
#include "io/table/table_format.h"

namespace exsa {

/// For each column of a TableFormat, the place of its cell in a line, or kNoCell.
using Places = std::array<std::size_t, kMostColumns>;
inline constexpr Places kNoPlaces{kNoCell, kNoCell, kNoCell, kNoCell, kNoCell, kNoCell};

/// What the line that names a table's columns says about the rows.
struct Heading {
  char separator = kUnsplit;
  std::size_t size = 0;
  Places places = kNoPlaces;         ///< It has those of all values, or of none.
  std::size_t known_cells = 0;       ///< How many name a column or a remark.
  std::vector<std::size_t> filled;   ///< The places of its cells that are not empty.
  std::vector<std::size_t> remarks;  ///< The places of notes and the like, which name no row.

  /// The places in one row, which differ from `places` if runs of tabs line the row up.
  Places places_in(const Cells& row) const;
};

/// As `tag` is above `GAATTC`: valid as a sequence, but the heading of that column.
bool is_word_above_capitals(const Cell& cell, const Cell& below);

/// A line is a heading if it names a column, and has no values of its own. `rows` are the lines
/// below it, which tell whether a cell such as "Primer" heads the sequences or their names.
std::optional<Heading> read_heading(const TableFormat& format, std::string_view line,
                                    std::span<const std::string> rows);

}  // namespace exsa
