#include "io/table/cells.h"

#include <algorithm>

#include "util/user_text.h"

namespace exsa {
namespace {

std::string_view without_leading_blanks(std::string_view text, char separator) {
  while (const std::size_t size = leading_blank_size(text)) {
    if (separator == '\t' && text.front() == '\t') break;
    text.remove_prefix(size);
  }
  return text;
}

/// Where the quote closes that `text` starts with, or zero. Two quotes in a row stand for one.
std::size_t closing_quote(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  std::size_t at = text.find('"', 1);
  while (at != text.npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at == text.npos ? 0 : at;
}

std::size_t find_separator(std::string_view text, char separator, std::size_t from) {
  if (separator == kUnsplit) return text.npos;
  if (separator != kAtBlanks) return text.find(separator, from);
  const std::size_t blank = from + find_blank(text.substr(from));
  return blank < text.size() ? blank : text.npos;
}

/// Leading blanks stay, as a tab there is an empty first cell.
std::string_view without_trailing_padding(const TableFormat& format, std::string_view line) {
  if (format.is_verbatim) return trimmed_at_end(line);
  for (std::size_t before = line.npos; line.size() != before;) {
    before = line.size();
    line = trimmed_at_end(line);
    if (line.ends_with(',') || line.ends_with(';')) line.remove_suffix(1);
    // An empty cell in quotes, but not the end of "say ""no""".
    if (line == "\"\"" || line.ends_with(",\"\"") || line.ends_with(";\"\"") ||
        line.ends_with("\t\"\"")) {
      line.remove_suffix(2);
    }
  }
  return line;
}

}  // namespace

std::string possible_separators(const TableFormat& format, std::string_view line) {
  line = without_padding(format, line);
  if (line.find('\t') != line.npos) return "\t";
  std::string separators;
  if (format.is_verbatim) return separators;
  for (const char byte : line) {
    const bool is_separator = byte == ',' || byte == ';' || byte == '|';
    if (is_separator && separators.find(byte) == separators.npos) separators += byte;
  }
  if (find_blank(line) < line.size()) separators += kAtBlanks;
  return separators;
}

std::string_view without_padding(const TableFormat& format, std::string_view line) {
  return trimmed(without_trailing_padding(format, line));
}

std::string_view unquoted(const TableFormat& format, std::string_view cell) {
  if (format.is_verbatim || cell.size() < 2) return cell;
  const std::size_t close = cell.starts_with('\'') ? cell.find('\'', 1) : closing_quote(cell);
  return close == cell.size() - 1 ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

bool is_comment_line(const TableFormat& format, std::string_view line) {
  if (format.is_verbatim) return false;
  line = trimmed(line);
  // A spreadsheet quotes a comment that holds a comma, and Markdown fences a pasted table.
  if (line.starts_with("\"# ") || line.starts_with("```")) return true;
  if (format.is_comment) return format.is_comment(line);
  return line.starts_with('#') || line.starts_with(';');
}

bool is_row_number(std::string_view text) {
  return !text.empty() && is_digit(text.front()) &&
         text.find_first_not_of("0123456789.,)") == text.npos;
}

void Cells::split(std::string_view line, char separator) {
  separator_ = separator;
  cells_.clear();
  line = without_trailing_padding(format_, line);
  while (true) {
    line = without_leading_blanks(line, separator);
    const std::size_t from = format_.is_verbatim ? 0 : closing_quote(line);
    const std::size_t end =
        size() + 1 == kNoCell ? line.npos : find_separator(line, separator, from);
    const std::string_view cell = trimmed_at_end(line.substr(0, end));
    if (separator == kAtBlanks && cell == "#" && size() > 0) return;  // A comment ends the line.
    cells_.push_back({cell, judge(cell)});
    if (end == line.npos) return;
    line.remove_prefix(separator == kAtBlanks ? end : end + 1);
  }
}

bool Cells::join_split_values(std::size_t first) {
  // Trying every run takes quadratic time, so a wide row is only tried for runs that end it.
  constexpr std::size_t kWideRow = 24;
  const std::size_t before = size();
  for (; first + 1 < size(); ++first) {
    const bool may_end_early = before <= kWideRow && (separator_ == kAtBlanks || first == 0);
    const std::size_t least_last = may_end_early ? first + 1 : size() - 1;
    for (std::size_t last = size() - 1; last >= least_last; --last) {
      if (fit_of_run(first, last) != Fit::well) continue;
      // In "MYCN GAA TTC" the second word goes with the third, although it could with the first.
      if (last + 1 < size() && fit_of_run(first + 1, last + 1) == Fit::well) break;
      cells_[first] = {run(first, last), Fit::well};
      cells_.erase(cells_.begin() + static_cast<std::ptrdiff_t>(first + 1),
                   cells_.begin() + static_cast<std::ptrdiff_t>(last + 1));
      break;
    }
  }
  return size() != before;
}

std::size_t Cells::width() const {
  std::size_t count = 0;
  for (std::size_t place = 0; place < size(); ++place) count += !text(place).empty();
  return count;
}

std::string_view Cells::run(std::size_t first, std::size_t last) const {
  return {typed(first).begin(), typed(last).end()};
}

Fit Cells::judge(std::string_view typed) const {
  const std::string_view text = unquoted(format_, typed);
  return text.empty() ? Fit::no : format_.fit(text);
}

}  // namespace exsa
