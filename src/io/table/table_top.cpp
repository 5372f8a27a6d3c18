#include "io/table/table_top.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "util/user_text.h"

namespace exsa {
namespace {

/// A rule under a heading, as in "----,----".
bool is_underline(std::string_view line) {
  return line.find_first_not_of("-=_+|:,; \t") == line.npos &&
         (line.find("--") != line.npos || line.find("==") != line.npos);
}

/// Prose holds values by chance. "Sites in GATA genes" and "Set A" are titles above rows of another
/// shape or with longer values, but "AluI AGCT" is a row.
bool has_value_by_chance(const ParsedRow& row, const ParsedRow& below) {
  const std::string_view value = row.worst.text;
  const bool is_sentence =
      row.shape.separator == kAtBlanks && (row.shape.width > 2 || row.shape.places[1] == 0);
  if (row.shape.separator == kUnsplit) return false;
  if (row.worst.fit == Fit::barely && is_word_above_capitals(row.worst, below.worst)) return true;
  if (row.shape.separator == kAtBlanks && value.size() == 1 && below.worst.text.size() > 5)
    return true;
  if (row.shape.separator == below.shape.separator && row.shape.width == below.shape.width)
    return false;
  const bool is_like_word = value.size() <= 3 || std::ranges::any_of(value, is_lower);
  if (row.worst.fit == Fit::barely) return is_sentence || (is_short_word(value) && is_like_word);
  if (row.worst.fit == Fit::flawed && !is_one_word(value)) return is_sentence && is_like_word;
  return is_sentence && is_short_word(value) && (is_like_word || below.shape.separator == kUnsplit);
}

class TopSurveyor {
 public:
  TopSurveyor(const TableFormat& format, std::string_view text, RowParser& parser)
      : format_(format), parser_(parser) {
    constexpr std::size_t kMostLines = 200;  // No title is that long.
    for (std::uint64_t number = 0; !text.empty() && lines_.size() < kMostLines;) {
      const auto take_line = [&] {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        ++number;
        return line;
      };
      std::string line(take_line());
      while (std::size_t more = parser.continuation_lines(line, text)) {
        for (; more > 0; --more) line.append(" ").append(take_line());
      }
      if (is_empty_line(format, line)) continue;
      if (has_comment_mark(format, line) && parser.classify_marked(line) == MarkedLine::comment) {
        if (std::ranges::all_of(lines_,
                                [&](auto& each) { return has_comment_mark(format, each); })) {
          comment_ = std::move(line);
        }
        continue;
      }
      lines_.push_back(std::move(line));
      ends_.push_back(number);
    }
  }

  TableTop survey() {
    // The first line with a value ends the search for titles and headings.
    std::size_t first = 0;
    std::size_t below_heading = 0;
    for (; first < lines_.size(); ++first) {
      const std::string& line = lines_[first];
      if (auto heading = read_heading(format_, line, from(first + 1))) {
        heading_ = std::move(heading);
        top_.heading = line;
        below_heading = first + 1;
      } else if (heading_ && first == below_heading && is_underline(line)) {
        ++below_heading;
      } else if (has_comment_mark(format_, line)
                     ? heading_ || parser_.classify_marked(line) == MarkedLine::row
                     : !is_title(first)) {
        break;
      }
    }
    first = first < lines_.size() ? start_of_rows(below_heading, first) : below_heading;
    if (first > below_heading) heading_.reset();
    if (!heading_ && !from(first).empty()) find_heading_in_comment(first);
    if (heading_) parser_.follow(*heading_);
    parser_.find_model(from(first));
    top_.lines_above_rows = first > 0 ? ends_[first - 1] : 0;
    if (first < lines_.size()) top_.first_row = lines_[first];
    return top_;
  }

 private:
  std::span<const std::string> from(std::size_t line) const {
    return std::span(lines_).subspan(line);
  }

  bool is_title(std::size_t line) {
    if (format_.is_verbatim) return false;
    if (format_.may_be_title && !format_.may_be_title(trimmed(lines_[line]))) return false;
    const ParsedRow row = parser_.parse(lines_[line]);
    if (!row.has_value) return true;
    // A title seldom holds several valid values by chance, such as two places or two numbers.
    if (format_.value_count() > 1 || line + 1 == lines_.size()) return false;
    const std::string& below = lines_[line + 1];
    if (row.worst.fit == Fit::barely && read_heading(format_, below, from(line + 2))) return true;
    return has_value_by_chance(row, parser_.parse(below));
  }

  /// Faulty rows have no value either. So the rows start right below a heading that is plainly one,
  /// or else below the first line that is shaped like a row, and may be a heading of unknown words.
  std::size_t start_of_rows(std::size_t below_heading, std::size_t first_with_value) {
    const ParsedRow row = parser_.parse(lines_[first_with_value]);
    if (heading_ && (heading_->size == 1 || is_plain_heading(*heading_, row))) return below_heading;
    const char separator = row.shape.separator == kUnsplit ? kAtBlanks : row.shape.separator;
    for (std::size_t line = below_heading; line < first_with_value; ++line) {
      const bool is_shaped_like_row =
          Cells(format_, lines_[line], separator).width() == row.shape.width;
      if (row.shape.separator != kAtBlanks && is_shaped_like_row) return line + 1;
    }
    return first_with_value;
  }

  /// Unlike the title "Primers for the pilot study", which has a heading's word too.
  static bool is_plain_heading(const Heading& heading, const ParsedRow& row) {
    return (heading.separator == row.shape.separator && heading.filled.size() == row.shape.width) ||
           (heading.separator != kAtBlanks && heading.known_cells > 1);
  }

  /// The mark may be a cell of its own, as in "#,name,sequence" and ";name;sequence", or none.
  void find_heading_in_comment(std::size_t first) {
    const ParsedRow row = parser_.parse(lines_[first]);
    const std::string_view line = trimmed(comment_);
    if (line.empty() || row.shape.separator == kUnsplit) return;
    for (const std::string_view text : {line, line.substr(1)}) {
      auto heading = read_heading(format_, text, from(first));
      if (!heading || !is_plain_heading(*heading, row)) continue;
      const std::size_t value = heading->places[format_.first_value()];
      heading_ = std::move(heading);
      top_.heading = comment_;
      if (Cells(format_, lines_[first], row.shape.separator)[value].fit != Fit::no) return;
    }
  }

  const TableFormat& format_;
  RowParser& parser_;
  std::vector<std::string> lines_;   ///< Without empty lines and plain comments.
  std::vector<std::uint64_t> ends_;  ///< For each, the file's lines up to its end.
  std::string comment_;              ///< The last one above all other lines.
  std::optional<Heading> heading_;
  TableTop top_;
};

}  // namespace

TableTop survey_table_top(const TableFormat& format, TextInput& input, RowParser& parser) {
  const std::string_view text = input.peek(TextInput::kLongestPeek);
  TableTop top = TopSurveyor(format, text.substr(0, TextInput::kLongestPeek), parser).survey();
  top.lines_above_rows += input.line() - 1;
  return top;
}

}  // namespace exsa
