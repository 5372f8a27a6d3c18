#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/table/cells.h"
#include "io/table/column_tally.h"
#include "io/table/heading.h"
#include "io/table/table_format.h"

namespace exsa {

/// A line, with its cells dealt to the columns of a TableFormat.
struct ParsedRow {
  std::vector<std::string_view> columns;  ///< As typed, with any quotes; empty where missing.
  Fit fit = Fit::no;                      ///< That of the worst value.
  std::string_view worst;                 ///< That value; empty if it is missing.
  std::string_view rival;                 ///< A cell that could just as well be `worst`, if any.
  bool has_some_value = false;            ///< Valid or not.
  char separator = kUnsplit;
  std::size_t width = 0;  ///< The cells that are not empty.

  bool is_valid() const { return (fit == Fit::well || fit == Fit::barely) && rival.empty(); }
};

/// Finds the columns in each line anew, as typed tables mix separators and leave out names:
///
/// 1. The line is tried whole, and then with each separator that it holds, until values fit well.
/// 2. The values are the cells that the heading names. Failing that, they are those that fit best,
///    and a cell counts for less where the other rows have text. A tie is left as a doubt.
/// 3. The name is the cell that the heading names, or else the first that is left.
class RowParser {
 public:
  /// `format` must outlive it.
  explicit RowParser(const TableFormat& format);

  /// Takes note of the table's first rows, and of its heading unless that is empty.
  void learn(std::string_view heading, std::span<const std::string_view> rows);
  /// The result lasts until the next call.
  const ParsedRow& parse(std::string_view line);

 private:
  bool has_separator_of_heading(std::string_view line, std::string_view separators) const;
  void parse_with(std::string_view line, char separator, ParsedRow& row);
  bool split(std::string_view line, char separator);
  void choose_values(ParsedRow& row);
  bool is_only_a_name(std::size_t place) const;
  bool is_rival(std::size_t place, std::size_t chosen) const;
  void judge_values(ParsedRow& row) const;
  void check_neighbours(ParsedRow& row) const;
  void choose_text(bool follows_heading, ParsedRow& row) const;
  bool is_placed(std::size_t place) const;

  const TableFormat& format_;
  std::vector<std::size_t> value_columns_;
  ColumnTally tally_;
  std::optional<Heading> heading_;

  // Working space for one line.
  Cells cells_;
  std::vector<std::size_t> candidates_;
  std::vector<std::size_t> places_;  ///< The cell of each column.
  ParsedRow best_;
  ParsedRow trial_;
};

}  // namespace exsa
