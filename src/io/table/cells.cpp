#include "io/table/cells.h"

#include <algorithm>

#include "util/user_text.h"

namespace exsa {
namespace {

bool is_separator(char byte) { return byte == '\t' || byte == ',' || byte == ';' || byte == '|'; }

/// The first quote from `from` on that is not doubled, as two in a row stand for one.
std::size_t find_closing_quote(std::string_view text, std::size_t from) {
  std::size_t at = text.find('"', from);
  while (at != text.npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

/// Where the quote closes that `text` starts with, or zero.
std::size_t end_of_quotes(const TableFormat& format, std::string_view text) {
  if (format.is_verbatim || !text.starts_with('"')) return 0;
  const std::size_t close = find_closing_quote(text, 1);
  return close == text.npos ? 0 : close;
}

/// Leading blanks stay, as a tab there is an empty first cell.
std::string_view without_padding(const TableFormat& format, std::string_view line) {
  if (format.is_verbatim) return trimmed_at_end(line);
  for (std::size_t before = line.npos; line.size() != before;) {
    before = line.size();
    line = trimmed_at_end(line);
    if (line.ends_with(',') || line.ends_with(';')) line.remove_suffix(1);
    // An empty cell in quotes, but not the end of "say ""no""".
    if (line.ends_with("\"\"") && (line.size() == 2 || is_separator(line[line.size() - 3]))) {
      line.remove_suffix(2);
    }
  }
  return line;
}

}  // namespace

std::string separators_in(const TableFormat& format, std::string_view line) {
  line = trimmed(without_padding(format, line));
  std::string separators;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char byte = line[at];
    const bool may_start_cell = at == 0 || is_separator(line[at - 1]) || is_blank(line[at - 1]);
    if (may_start_cell) at += end_of_quotes(format, line.substr(at));
    if (!is_separator(byte) || separators.find(byte) != separators.npos) continue;
    if (byte == '\t') separators.insert(0, 1, byte);
    if (byte != '\t' && !format.is_verbatim) separators += byte;
  }
  if (!separators.starts_with('\t') && !format.is_verbatim && find_blank(line) < line.size()) {
    separators += kAtBlanks;
  }
  return separators;
}

bool is_empty_line(const TableFormat& format, std::string_view line) {
  return trimmed(without_padding(format, line)).empty();
}

bool has_comment_mark(const TableFormat& format, std::string_view line) {
  const auto is_start = [start = trimmed(line)](auto mark) { return start.starts_with(mark); };
  return !format.is_verbatim && std::ranges::any_of(format.comment_marks, is_start);
}

std::string_view rest_of_quoted_cell(const TableFormat& format, std::string_view line,
                                     std::string_view ahead) {
  if (format.is_verbatim) return {};
  for (std::size_t open = line.find('"'); open != line.npos; open = line.find('"', open + 1)) {
    if (open > 0 && !is_separator(line[open - 1])) continue;
    open = find_closing_quote(line, open + 1);
    if (open != line.npos) continue;
    const std::size_t close = find_closing_quote(ahead, 0);
    if (close == ahead.npos || close + 1 == ahead.size()) break;
    const bool ends_cell = is_separator(ahead[close + 1]) || ahead[close + 1] == '\n';
    return ahead.substr(0, ends_cell ? close + 1 : 0);
  }
  return {};
}

bool is_row_number(std::string_view text) {
  return !text.empty() && is_digit(text.front()) &&
         text.find_first_not_of("0123456789.,)") == text.npos;
}

bool is_short_word(std::string_view text) {
  return !text.empty() && text.size() <= 5 && std::ranges::all_of(text, is_ascii_letter);
}

void Cells::split(std::string_view line, char separator) {
  separator_ = separator;
  cells_.clear();
  for (line = without_padding(format_, line);;) {
    while (leading_blank_size(line) > 0 && (separator != '\t' || line.front() != '\t')) {
      line.remove_prefix(leading_blank_size(line));
    }
    const std::size_t from = end_of_quotes(format_, line);
    std::size_t end = line.size();
    if (separator != kUnsplit && size() + 1 < kNoCell) {
      end = separator == kAtBlanks ? from + find_blank(line.substr(from))
                                   : std::min(line.find(separator, from), end);
    }
    const std::string_view typed = trimmed_at_end(line.substr(0, end));
    if (separator == kAtBlanks && typed == "#" && size() > 0) return;  // A comment ends the line.
    cells_.push_back(judge(typed));
    if (end == line.size()) return;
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
    std::size_t last = size() - 1;
    while (last >= least_last && !is_one_value(first, last)) --last;
    // In "MYCN GAA TTC" the second word goes with the third, although it could with the first.
    if (last < least_last || (last + 1 < size() && is_one_value(first + 1, last + 1))) continue;
    cells_[first] = run(first, last);
    cells_.erase(cells_.begin() + static_cast<std::ptrdiff_t>(first + 1),
                 cells_.begin() + static_cast<std::ptrdiff_t>(last + 1));
  }
  return size() != before;
}

/// After a slip in `GGA CTE` or `old/my a.fa`, one word must not pass for the name of the other.
bool Cells::is_one_value(std::size_t first, std::size_t last) const {
  const bool may_have_slip = separator_ == kAtBlanks && last == first + 1 &&
                             std::min(cells_[first].fit, cells_[last].fit) == Fit::flawed;
  return run(first, last).fit >= (may_have_slip ? Fit::flawed : Fit::well);
}

std::size_t Cells::width() const {
  return std::ranges::count_if(cells_, [](const Cell& cell) { return !cell.text.empty(); });
}

Cell Cells::run(std::size_t first, std::size_t last) const {
  return judge({cells_[first].typed.begin(), cells_[last].typed.end()});
}

Cell Cells::judge(std::string_view typed) const {
  std::string_view text = typed;
  if (!format_.is_verbatim && typed.size() >= 2) {
    // File managers put single quotes around a path.
    const std::size_t close =
        typed.starts_with('\'') ? typed.find('\'', 1) : end_of_quotes(format_, typed);
    if (close == typed.size() - 1) text = trimmed(typed.substr(1, close - 1));
  }
  return {.typed = typed, .text = text, .fit = text.empty() ? Fit::no : format_.fit(text)};
}

}  // namespace exsa
