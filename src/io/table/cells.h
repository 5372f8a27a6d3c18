#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/table_format.h"

namespace exsa {

/// A separator is a tab, a comma, a semicolon, a bar, or one of these two.
inline constexpr char kAtBlanks = ' ';  ///< Any run of blanks.
inline constexpr char kUnsplit = '\0';  ///< The line is one cell.

/// A place that no line has. The cell before it takes the rest of a wider line.
inline constexpr std::size_t kNoCell = 256;

/// The separators that a line may have, likeliest first. No value holds a tab, so a tab is alone.
std::string possible_separators(const TableFormat& format, std::string_view line);
/// The trimmed line without the empty cells with which spreadsheets pad it.
std::string_view without_padding(const TableFormat& format, std::string_view line);
/// The cell without the quotes that spreadsheets and file managers put around it.
std::string_view unquoted(const TableFormat& format, std::string_view cell);
bool is_comment_line(const TableFormat& format, std::string_view line);
/// As in "12", "12." or "12)".
bool is_row_number(std::string_view text);

/// The cells of a line under one separator, as views of the line. A separator within double quotes
/// is text, as in RFC 4180. A place beyond the last cell reads as an empty cell.
class Cells {
 public:
  explicit Cells(const TableFormat& format) : format_(format) {}
  Cells(const TableFormat& format, std::string_view line, char separator) : format_(format) {
    split(line, separator);
  }

  void split(std::string_view line, char separator);
  /// Makes one cell of each longest run from `first` on that is one value, as in `GAA TTC` or
  /// `my genomes/a.fa`. Returns whether there was any.
  bool join_split_values(std::size_t first);

  char separator() const { return separator_; }
  std::size_t size() const { return cells_.size(); }
  /// The number of cells that are not empty.
  std::size_t width() const;
  /// As typed, with any quotes.
  std::string_view typed(std::size_t place) const {
    return place < size() ? cells_[place].typed : std::string_view();
  }
  std::string_view text(std::size_t place) const { return unquoted(format_, typed(place)); }
  Fit fit(std::size_t place) const { return place < size() ? cells_[place].fit : Fit::no; }

  /// The line from one cell to another, with the separators between them.
  std::string_view run(std::size_t first, std::size_t last) const;
  Fit fit_of_run(std::size_t first, std::size_t last) const { return judge(run(first, last)); }

 private:
  struct Cell {
    std::string_view typed;
    Fit fit;
  };
  Fit judge(std::string_view typed) const;

  const TableFormat& format_;
  char separator_ = kUnsplit;
  std::vector<Cell> cells_;
};

}  // namespace exsa
