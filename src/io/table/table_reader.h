#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/input_options.h"
#include "io/lines/text_input.h"
#include "io/table/row_parser.h"
#include "io/table/table_format.h"

namespace exsa {

/// Reads a table as people type it or spreadsheets save it (docs/input.md): with any separator,
/// quotes, comments, a title, a heading, spare columns, and columns in any order. A row whose
/// values are missing, invalid or in doubt is refused with InputError.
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
  /// Gives back the memory of a long row, whose columns then are void.
  void release_row();

  /// A shortcut for a caller that knows a line of one plain value on sight: some of the text ahead,
  std::string_view ahead() { return input_.peek(); }
  /// and a way to pass its first line, of `size` bytes, in place of `next`.
  void pass_line(std::size_t size) {
    line_number_ = input_.line();
    input_.skip(size + 1, 1);
  }

  /// The number of the latest row's line, from 1.
  std::uint64_t line() const { return line_number_; }
  /// "file:line" for the latest row.
  std::string place() const;
  /// Throws InputError about the latest row.
  [[noreturn]] void refuse(std::string_view cause) { input_.refuse(line_number_, cause); }
  void warn_once(std::string_view oddity) { input_.warn_once(line_number_, oddity); }
  /// A column that names something. It is refused if it is too long, or holds a control character.
  std::string_view name(std::size_t column);
  /// The latest row as typed.
  std::string_view text() const { return line_; }

 private:
  void pass_top();
  bool read_line();
  void append_line();
  bool ends_within_quotes();
  [[noreturn]] void refuse_row(const ParsedRow& row);

  TextInput input_;
  TableFormat format_;
  RowParser parser_;
  std::string heading_;
  std::string line_;
  std::uint64_t line_number_ = 0;
  std::vector<std::string_view> columns_;
  std::vector<std::string> unescaped_;  ///< For each column, if its quoted cell had to change.
};

}  // namespace exsa
