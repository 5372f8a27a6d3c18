#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace exsa {

/// How well a cell would do as a value: a sequence, a path, a place or a number.
enum class Fit : std::uint8_t {
  no,
  barely,  ///< Valid, but more like a name or a remark, as the bases "Bam" are.
  flawed,  ///< Plainly meant as a value, but invalid, as the path of a missing file is.
  well,
};

struct Column {
  /// What heads it, best first, in lower case and without a plural s. Messages use the first.
  std::vector<std::string_view> headings;
  /// Every row has each value. Any other column is text, such as a name, and may be missing.
  bool is_value = false;
};

inline constexpr std::size_t kMostColumns = 6;

/// What a table holds. Its values are all of one kind, and they are how a row is understood: of
/// the ways to split a line, the one whose cells are valid values is the one that is meant.
struct TableFormat {
  using CellTest = std::function<bool(std::string_view cell)>;
  using CellComparison = std::function<bool(std::string_view cell, std::string_view value)>;

  std::vector<Column> columns;
  /// Is also asked about runs of cells, as a value may hold a separator. So it must say `well`
  /// only of a whole, valid value.
  std::function<Fit(std::string_view cell)> fit;
  /// The cause and the remedy, for a cell that is no valid value.
  std::function<std::string(std::string_view cell)> fault;
  /// Completes "give ... on each line", as in "two places, as in chr1:0 chr2:100,".
  std::string_view expected;

  /// Without a heading, cell N is column N, as in BED.
  bool has_fixed_order = false;
  /// Whether a bare number can be a row's name, or only counts the rows.
  bool takes_number_as_text = true;
  /// Only tabs separate, and quotes and comment marks are text, for values of any characters.
  bool is_verbatim = false;
  std::size_t longest_line = 65'535;
  /// A spreadsheet quotes a comment that holds a comma, and Markdown fences a pasted table.
  std::vector<std::string_view> comment_marks{"#", ";", "\"# ", "```"};

  // The rest is optional.

  /// Whether a line without values, above the first row, may be skipped.
  CellTest may_be_title;
  /// Whether the index has what a cell of the first column names, such as the record "#12#chr".
  CellTest is_in_index;
  /// Whether `cell`, though it fits as well as `value`, is just the name of that value.
  CellComparison is_name_of;
  /// Whether `cell`, though it fits worse than `value`, may be the real value with a slip.
  CellComparison is_rival_of;
  /// The rest of a line whose first cells hold neither a value nor a name, or else all of it.
  std::function<std::string_view(std::string_view line)> relevant_part;

  std::size_t value_count() const { return std::ranges::count(columns, true, &Column::is_value); }
  std::size_t first_value() const {
    return std::ranges::find(columns, true, &Column::is_value) - columns.begin();
  }
};

}  // namespace exsa
