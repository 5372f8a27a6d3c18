#include "io/table/table_top.h"

#include <algorithm>

#include "io/table/cells.h"
#include "io/table/heading.h"
#include "io/table/row_parser.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::size_t kLongestChanceValue = 5;

/// A rule under a heading, as in "----,----".
bool is_underline(std::string_view line) {
  return line.find_first_not_of("-=_+|:,; \t") == line.npos &&
         (line.find("--") != line.npos || line.find("==") != line.npos);
}

class TopSurveyor {
 public:
  TopSurveyor(const TableFormat& format, std::string_view text) : format_(format), parser_(format) {
    constexpr std::size_t kMostLines = 200;
    while (!text.empty() && lines_.size() < kMostLines) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      if (without_padding(format, line).empty()) continue;
      if (!is_comment_line(format, line)) {
        lines_.push_back(line);
      } else if (lines_.empty()) {
        last_comment_ = trimmed(line).substr(1);
      }
    }
  }

  TableTop survey() {
    if (lines_.empty()) return {};
    const std::size_t first = find_first_row();
    const auto rows = lines_.begin() + static_cast<std::ptrdiff_t>(first);
    return {.skipped = {lines_.begin(), rows},
            .heading = first < lines_.size() ? heading_above(first) : std::string_view(),
            .rows = {rows, lines_.end()}};
  }

 private:
  std::string_view line_below(std::size_t line) const {
    return line + 1 < lines_.size() ? lines_[line + 1] : std::string_view();
  }

  /// Whether a line has as many cells as the row.
  bool is_shaped_like(std::string_view line, const ParsedRow& row) const {
    const char separator = row.separator == kUnsplit ? kAtBlanks : row.separator;
    return Cells(format_, line, separator).width() == row.width;
  }

  /// Neither a title nor a faulty row has a valid value. So the rows start right below the
  /// heading, or below the first line that is shaped like a row and may be an unknown heading.
  std::size_t find_first_row() {
    std::size_t end = 0;  // Of the lines without values.
    std::size_t below_heading = 0;
    for (; end < lines_.size(); ++end) {
      if (is_heading(format_, lines_[end], line_below(end)) ||
          (end > 0 && end == below_heading && is_underline(lines_[end]))) {
        below_heading = end + 1;
      } else if (!is_title(lines_[end], line_below(end))) {
        break;
      }
    }
    if (end == lines_.size()) return below_heading;

    const ParsedRow& row = parser_.parse(lines_[end]);
    // A title such as "Primers for the pilot study" passes for a heading too.
    if (below_heading > 0 && (is_shaped_like(lines_[below_heading - 1], row) ||
                              Cells(format_, lines_[below_heading - 1], kAtBlanks).width() == 1)) {
      return below_heading;
    }
    for (std::size_t line = below_heading; line < end && row.separator != kAtBlanks; ++line) {
      if (is_shaped_like(lines_[line], row)) return line + 1;
    }
    return end;
  }

  bool is_title(std::string_view line, std::string_view next) {
    if (format_.is_verbatim || (format_.may_be_title && !format_.may_be_title(trimmed(line)))) {
      return false;
    }
    const ParsedRow row = parser_.parse(line);  // A copy, as the next line is parsed too.
    if (!row.has_some_value) return true;
    // Rows of several values, such as places or numbers, are short and unlike prose.
    if (next.empty() || row.separator == kUnsplit || format_.value_count() > 1) return false;
    const ParsedRow& below = parser_.parse(next);
    if (row.fit == Fit::barely && is_word_above_capitals(row.worst, below.worst)) return true;
    const bool is_like_next = below.separator == row.separator && below.width == row.width;
    const bool is_label = row.separator == kAtBlanks && row.worst.size() == 1 &&
                          below.worst.size() > kLongestChanceValue;  // As in "Set A".
    return is_label || (!is_like_next && has_value_by_chance(line, row, below));
  }

  /// Prose holds short values by chance. The more a line is like a row, the more the value must be
  /// like a word: "Sites in GATA genes" is a title above bare patterns, but "AluI AGCT" is a row.
  bool has_value_by_chance(std::string_view line, const ParsedRow& row,
                           const ParsedRow& below) const {
    const std::string_view value = row.worst;
    const bool is_short = value.size() <= kLongestChanceValue;
    const bool has_lower_case = std::ranges::any_of(value, is_lower);
    const bool is_tiny = value.size() <= 3;
    const bool is_name_and_value =
        row.width <= format_.value_count() + 1 && trimmed(line).ends_with(value);
    if (row.separator != kAtBlanks || is_name_and_value) {
      return row.fit == Fit::barely && (is_tiny || (is_short && has_lower_case));
    }
    const bool is_phrase =
        row.fit == Fit::flawed && has_lower_case && std::ranges::any_of(value, is_blank);
    return row.fit == Fit::barely || is_phrase || is_tiny ||
           (is_short && (has_lower_case || below.separator == kUnsplit));
  }

  std::string_view heading_above(std::size_t first) {
    std::string_view line = first > 0 ? lines_[first - 1] : last_comment_;
    if (first > 1 && is_underline(line)) line = lines_[first - 2];
    if (line.empty() || !is_heading(format_, line, lines_[first])) return {};
    // A comment is prose, unless it has a cell for each of the row's.
    const ParsedRow& row = parser_.parse(lines_[first]);
    const bool is_prose = first == 0 && (row.separator == kUnsplit || !is_shaped_like(line, row));
    return is_prose ? std::string_view() : line;
  }

  const TableFormat& format_;
  RowParser parser_;
  std::vector<std::string_view> lines_;
  std::string_view last_comment_;  ///< Of those above all other lines, without its mark.
};

}  // namespace

TableTop survey_table_top(const TableFormat& format, std::string_view text) {
  return TopSurveyor(format, text).survey();
}

}  // namespace exsa
