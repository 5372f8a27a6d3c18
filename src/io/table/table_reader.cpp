#include "io/table/table_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/lines/foreign_file.h"
#include "io/table/table_top.h"
#include "util/user_text.h"

namespace exsa {
namespace {

TextInput open_table(const std::filesystem::path& path, InputOptions options) {
  TextInput input(InputFile(path), std::move(options));
  refuse_foreign_file(input);
  return input;
}

bool is_cell_end(char byte) { return byte == '\t' || byte == ',' || byte == ';' || byte == '\n'; }

/// The text of a quoted cell, in which two quotes stand for one, and a tab is just a blank.
std::string unescaped(std::string_view quoted) {
  std::string text(quoted);
  for (std::size_t at = 0; (at = text.find("\"\"", at)) != text.npos;) text.erase(at++, 1);
  std::ranges::replace(text, '\t', ' ');
  return text;
}

std::string_view longest_cell(const Cells& cells) {
  std::string_view longest;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    if (cells.text(place).size() >= longest.size()) longest = cells.text(place);
  }
  return longest;
}

}  // namespace

TableReader::TableReader(const std::filesystem::path& path, InputOptions options,
                         TableFormat format)
    : TableReader(open_table(path, std::move(options)), std::move(format)) {}

TableReader::TableReader(TextInput input, TableFormat format)
    : input_(std::move(input)),
      format_(std::move(format)),
      parser_(format_),
      columns_(format_.columns.size()),
      unescaped_(columns_.size()) {
  pass_top();
}

/// Learns the layout from the lines in view, and moves past a title and a heading.
void TableReader::pass_top() {
  const std::string_view view =
      input_.peek(TextInput::kLongestPeek).substr(0, TextInput::kLongestPeek);
  const TableTop top = survey_table_top(format_, view);
  parser_.learn(top.heading, top.rows);
  heading_ = top.heading;
  if (top.skipped.empty()) return;

  const auto number_of = [&](std::string_view line) {
    return input_.line() + std::count(view.begin(), line.begin(), '\n');
  };
  input_.warn_once(number_of(top.skipped.front()), "skipped the text above the first row");
  const std::uint64_t last = number_of(top.skipped.back());
  while (input_.line() <= last) input_.skip_line();
}

bool TableReader::next() {
  while (read_line()) {
    const ParsedRow& row = parser_.parse(line_);
    if (!row.has_some_value && !format_.takes_number_as_text &&
        is_row_number(without_padding(format_, line_))) {
      warn_once("skipped a line with nothing but a number");
      continue;
    }
    if (!row.is_valid()) refuse_row(row);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      std::string_view& text = columns_[column] = unquoted(format_, row.columns[column]);
      if (text.size() == row.columns[column].size() || text.find_first_of("\"\t") == text.npos) {
        continue;
      }
      text = unescaped_[column] = unescaped(text);
    }
    return true;
  }
  return false;
}

/// Reads the next line that is not blank, a comment, or the heading of a table that was joined on.
bool TableReader::read_line() {
  do {
    const bool has_ended = input_.peek().empty();
    line_number_ = input_.line() - has_ended;
    if (has_ended) return false;
    line_.clear();
    append_line();
  } while (without_padding(format_, line_).empty() || is_comment_line(format_, line_) ||
           line_ == heading_);
  while (ends_within_quotes()) {
    line_ += ' ';
    append_line();
  }
  return true;
}

void TableReader::append_line() {
  for (bool has_ended = false; !has_ended;) {
    const std::string_view text = input_.peek();
    const std::size_t end = std::min(text.find('\n'), text.size());
    const bool has_line_end = end < text.size();
    has_ended = has_line_end || text.empty();
    if (line_.size() + end > format_.longest_line) {
      refuse(fmt::format("the line is longer than {} bytes; give {} on each line",
                         format_.longest_line, format_.expected));
    }
    line_ += text.substr(0, end);
    input_.skip(end + has_line_end, has_line_end);
  }
}

/// Whether the line stops in a quoted cell that closes further down, as a remark of two lines does.
bool TableReader::ends_within_quotes() {
  if (format_.is_verbatim || std::ranges::count(line_, '"') % 2 == 0) return false;
  const std::size_t open = line_.rfind('"');
  if (open > 0 && !is_cell_end(line_[open - 1])) return false;
  const std::string_view ahead = input_.peek(TextInput::kLongestPeek);
  const std::size_t close = ahead.find('"');
  return close != ahead.npos && close + 1 < ahead.size() && is_cell_end(ahead[close + 1]);
}

void TableReader::refuse_row(const ParsedRow& row) {
  const std::string_view worst = unquoted(format_, row.worst);
  if (!row.rival.empty()) {
    const auto value = std::find_if(format_.columns.rbegin(), format_.columns.rend(),
                                    [](const Column& column) { return column.is_value; });
    refuse(fmt::format(
        "the line has several columns that could be the {0}, {1} and {2}; put a heading above "
        "them that calls one '{0}', or give {3} on each line",
        value->headings.front(), in_quotes(worst), in_quotes(unquoted(format_, row.rival)),
        format_.expected));
  }
  if (!worst.empty()) refuse(format_.fault(worst));
  // With nothing else to go by, the longest cell was most likely meant as the value.
  const Cells cells(format_, line_, row.separator == kAtBlanks ? kUnsplit : row.separator);
  if (!row.has_some_value && format_.value_count() == 1 && !longest_cell(cells).empty() &&
      format_.fit(longest_cell(cells)) == Fit::no) {
    refuse(format_.fault(longest_cell(cells)));
  }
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
