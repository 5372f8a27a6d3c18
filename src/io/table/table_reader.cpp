#include "io/table/table_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/lines/foreign_file.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// Further skipped lines are only counted.
constexpr std::uint64_t kMostSkipWarnings = 10;

TextInput open_table(const std::filesystem::path& path, InputOptions options) {
  TextInput input(InputFile(path), std::move(options));
  refuse_foreign_file(input);
  return input;
}

/// Within quotes two quotes stand for one. A tab that is no separator is just a blank.
std::string_view unescaped(const Cell& cell, std::string& storage) {
  if (cell.text.find_first_of("\"\t") == cell.text.npos) return cell.text;
  storage = cell.text;
  std::ranges::replace(storage, '\t', ' ');
  if (cell.text.size() == cell.typed.size()) return storage;
  for (std::size_t at = 0; (at = storage.find("\"\"", at)) != storage.npos;) storage.erase(at++, 1);
  return storage;
}

}  // namespace

TableReader::TableReader(const std::filesystem::path& path, InputOptions options,
                         TableFormat format)
    : TableReader(open_table(path, std::move(options)), std::move(format)) {}

TableReader::TableReader(TextInput input, TableFormat format)
    : input_(std::move(input)),
      format_(std::move(format)),
      parser_(format_),
      top_(survey_table_top(format_, input_, parser_)) {}

bool TableReader::next() {
  while (next_line()) {
    if (!is_row()) continue;
    const ParsedRow row = parser_.parse(line_);
    if (!row.has_value && row.shape.width == 1 && !format_.takes_number_as_text &&
        is_row_number(trimmed(std::string_view(line_).substr(0, line_.find(';'))))) {
      skip("it has nothing but a number");
      continue;
    }
    if (!row.is_valid()) refuse_row(row);
    if (parser_.may_be_name(row, line_)) {
      warn_once(
          "took a short word as the row's value; if it is a name, put a heading above the rows");
    }
    for (std::size_t column = 0; column < format_.columns.size(); ++column) {
      columns_[column] = unescaped(row.columns[column], unescaped_[column]);
    }
    return true;
  }
  if (const std::uint64_t count = std::exchange(skipped_lines_, 0); count > kMostSkipWarnings) {
    input_.warn(line_number_, fmt::format("skipped {} such lines in all", format_count(count)));
  }
  return false;
}

/// False for a comment, a title or a heading.
bool TableReader::is_row() {
  if (has_comment_mark(format_, line_)) {
    if (line_ == top_.heading) return false;
    const MarkedLine kind = parser_.classify_marked(line_);
    if (kind == MarkedLine::doubtful) {
      skip("it starts like a comment; if it is a row, put its first cell in quotes");
    }
    return kind == MarkedLine::row;
  }
  if (line_number_ <= top_.lines_above_rows) {
    if (!std::exchange(has_warned_of_top_, true)) warn_of_top();
    return false;
  }
  if (line_ == top_.heading) skip("it repeats the heading");
  return line_ != top_.heading;
}

void TableReader::warn_of_top() {
  const std::uint64_t last = top_.lines_above_rows;
  input_.warn(line_number_,
              fmt::format("skipped the text above the first row{}",
                          last > line_number_ ? fmt::format(", up to line {}", last) : ""));
}

void TableReader::skip(std::string_view reason) {
  if (++skipped_lines_ > kMostSkipWarnings) return;
  input_.warn(line_number_, fmt::format("skipped {}, as {}", in_quotes(trimmed(line_)), reason));
}

bool TableReader::next_line() {
  do {
    const bool has_ended = input_.peek().empty();
    line_number_ = input_.line() - has_ended;
    if (has_ended) return false;
    line_.clear();
    append_line();
  } while (is_empty_line(format_, line_));
  while (line_.find('"') != line_.npos) {
    const std::size_t lines =
        parser_.continuation_lines(line_, input_.peek(TextInput::kLongestPeek));
    if (lines == 0) break;
    for (std::size_t line = 0; line < lines; ++line) {
      line_ += ' ';
      append_line();
    }
  }
  return true;
}

void TableReader::append_line() {
  for (bool has_ended = false; !has_ended;) {
    const std::string_view text = input_.peek();
    const std::size_t end = std::min(text.find('\n'), text.size());
    const bool has_line_end = end < text.size();
    has_ended = has_line_end || text.empty();
    if (line_.size() + end > format_.longest_line) refuse_long_line();
    line_ += text.substr(0, end);
    input_.skip(end + has_line_end, has_line_end);
  }
}

void TableReader::refuse_long_line() {
  std::uint64_t length = line_.size();
  for (std::size_t count = 1; count > 0 && input_.options().advise_for_length; length += count) {
    const std::string_view text = input_.peek();
    count = std::min(text.find('\n'), text.size());
    input_.skip(count, 0);
  }
  refuse(fmt::format("the line is longer than {} bytes; {}give {} on each line",
                     format_.longest_line, advice_for_length(length), format_.expected));
}

std::string TableReader::advice_for_length(std::uint64_t letters) const {
  const auto& advise = input_.options().advise_for_length;
  return advise ? advise(letters) + ", or " : "";
}

void TableReader::refuse_row(const ParsedRow& row) {
  // A short word may pass for a sequence, but the fault to report is that of the long cell, as in
  // "CAT,/5Foo/GTGCCAGC".
  constexpr std::size_t kLongCell = 10;
  if (row.rival.fit != Fit::well && row.rival.fit != Fit::barely &&
      row.rival.text.size() >= kLongCell && is_short_word(row.worst.text)) {
    refuse(format_.fault(row.rival.text));
  }
  if (!row.rival.text.empty()) {
    const auto value = std::find_if(format_.columns.rbegin(), format_.columns.rend(),
                                    [](const Column& column) { return column.is_value; });
    refuse(fmt::format(
        "the line has several columns that could be the {0}, {1} and {2}; put a heading above "
        "them that calls one '{0}', or give {3} on each line",
        value->headings.front(), in_quotes(row.worst.text), in_quotes(row.rival.text),
        format_.expected));
  }
  if (!row.worst.text.empty()) refuse(format_.fault(row.worst.text));
  // With nothing else to go by, the longest cell was most likely meant as the value.
  const Cells cells(format_, line_,
                    row.shape.separator == kAtBlanks ? kUnsplit : row.shape.separator);
  Cell longest;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    if (cells[place].text.size() >= longest.text.size()) longest = cells[place];
  }
  if (format_.value_count() == 1 && longest.fit == Fit::no) refuse(format_.fault(longest.text));
  refuse(fmt::format("{} is not a whole row; give {} on each line", in_quotes(trimmed(line_)),
                     format_.expected));
}

std::string_view TableReader::name(std::size_t column) {
  const std::string_view name = columns_[column];
  if (name.size() > kLongestName) {
    refuse(fmt::format("the name is longer than {} bytes; shorten it", kLongestName));
  }
  if (std::ranges::any_of(name, is_control)) {
    refuse(fmt::format("the name {} holds a control character; remove it", in_quotes(name)));
  }
  return name;
}

void TableReader::release_row() {
  if (line_.capacity() > TextInput::kLongestPeek) std::string().swap(line_);
}

std::string TableReader::place() const {
  return fmt::format("{}:{}", input_.label(), line_number_);
}

}  // namespace exsa
