#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "io/input_options.h"
#include "io/lines/text_input.h"
#include "io/table/row_parser.h"
#include "io/table/table_format.h"
#include "io/table/table_top.h"

namespace exsa {

/// Reads a table as people type it or spreadsheets save it, by the rules of docs/input.md. Every
/// line but an empty one or a plain comment ends as a row, a skip with a warning, or an InputError.
///
///     TableReader table(path, options, {.columns = {{{"name"}}, {{"path"}, true}}, ...});
///     while (table.next()) add(table[0], table[1]);
///
/// Memory: That of a TextInput, and one line.
class TableReader {
 public:
  /// Refuses an empty or foreign file (see `refuse_foreign_file`).
  TableReader(const std::filesystem::path& path, InputOptions options, TableFormat format);
  TableReader(TextInput input, TableFormat format);

  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader() = default;

  bool next();
  /// A column of the latest row, without quotes. It is empty if the row lacks it.
  std::string_view operator[](std::size_t column) const { return columns_[column]; }
  /// A column that names something. It is refused if it is too long, or holds a control character.
  std::string_view name(std::size_t column);
  /// The latest line as typed.
  std::string_view text() const { return line_; }
  /// Gives back the memory of a long row, whose columns then are void.
  void release_row();

  /// In place of `next`, passes a line that is not empty, without looking at its cells.
  bool next_line();
  /// A shortcut for a caller that knows a line of one plain value on sight: some of the rows ahead,
  std::string_view ahead() { return input_.line() > top_.lines_above_rows ? input_.peek() : ""; }
  /// and a way to pass the first, of `size` bytes, in place of `next`.
  void pass_line(std::size_t size) {
    line_number_ = input_.line();
    input_.skip(size + 1, 1);
  }

  bool has_heading() const { return !top_.heading.empty(); }
  TextInput& input() { return input_; }
  /// The number of the latest row's line, from 1.
  std::uint64_t line() const { return line_number_; }
  /// "file:line" for the latest row.
  std::string place() const;
  /// Throws InputError about the latest row.
  [[noreturn]] void refuse(std::string_view cause) { input_.refuse(line_number_, cause); }
  void warn_once(std::string_view oddity) { input_.warn_once(line_number_, oddity); }
  /// "use --memory 64M or more, or ", if that is what limits the length of a line, or else empty.
  std::string advice_for_length(std::uint64_t letters) const;
  /// Warns that the latest line is not used. `reason` completes "skipped 'LINE', as ...".
  void skip(std::string_view reason);

 private:
  void append_line();
  [[noreturn]] void refuse_long_line();
  bool is_row();
  void warn_of_top();
  [[noreturn]] void refuse_row(const ParsedRow& row);

  TextInput input_;
  TableFormat format_;
  RowParser parser_;
  TableTop top_;
  bool has_warned_of_top_ = false;
  std::string line_;
  std::uint64_t line_number_ = 0;
  std::uint64_t skipped_lines_ = 0;  ///< Among the rows, and other than plain comments.
  std::array<std::string_view, kMostColumns> columns_;
  std::array<std::string, kMostColumns> unescaped_;  ///< For each column whose cell had to change.
};

}  // namespace exsa
