#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/table_format.h"

// The syntax of a table's lines: separators, quotes and comment marks.

namespace exsa {

/// A separator is a tab, a comma, a semicolon, a bar, or one of these two.
inline constexpr char kAtBlanks = ' ';  ///< Any run of blanks.
inline constexpr char kUnsplit = '\0';  ///< The line is one cell.

/// A place that no line has. The cell before it takes the rest of a wider line.
inline constexpr std::size_t kNoCell = 256;

/// The separators outside a line's quotes: a tab, then , ; and | as they come, or else blanks last.
std::string separators_in(const TableFormat& format, std::string_view line);
/// Whether the line has only blanks, and the empty cells with which spreadsheets pad.
bool is_empty_line(const TableFormat& format, std::string_view line);
bool has_comment_mark(const TableFormat& format, std::string_view line);
/// If `line` stops within a quoted cell, the text of `ahead` up to the quote that closes that cell.
std::string_view rest_of_quoted_cell(const TableFormat& format, std::string_view line,
                                     std::string_view ahead);
/// As in "12", "12." or "12)".
bool is_row_number(std::string_view text);
/// Up to five letters, which spell a sequence by chance in "CAT", "tatC" or "data".
bool is_short_word(std::string_view text);

struct Cell {
  std::string_view typed;
  std::string_view text;  ///< Without the quotes around it.
  Fit fit = Fit::no;
};

/// The cells of a line under one separator, as views of the line. A separator within double quotes
/// is text, as in RFC 4180.
class Cells {
 public:
  explicit Cells(const TableFormat& format) : format_(format) {}
  Cells(const TableFormat& format, std::string_view line, char separator) : format_(format) {
    split(line, separator);
  }

  void split(std::string_view line, char separator);
  /// Makes one cell of each run from `first` on that is one value, as in `GAA TTC` or
  /// `my genomes/a.fa`, also if it has a slip. Returns whether there was any.
  bool join_split_values(std::size_t first);

  char separator() const { return separator_; }
  std::size_t size() const { return cells_.size(); }
  /// The number of cells that are not empty.
  std::size_t width() const;
  std::size_t count(Fit fit) const { return std::ranges::count(cells_, fit, &Cell::fit); }
  /// A place beyond the last cell has an empty one.
  Cell operator[](std::size_t place) const { return place < size() ? cells_[place] : Cell(); }
  /// The line from one cell to another, with the separators between them.
  Cell run(std::size_t first, std::size_t last) const;

 private:
  Cell judge(std::string_view typed) const;
  bool is_one_value(std::size_t first, std::size_t last) const;

  const TableFormat& format_;
  char separator_ = kUnsplit;
  std::vector<Cell> cells_;
};

}  // namespace exsa
