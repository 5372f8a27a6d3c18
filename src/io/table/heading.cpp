#include "io/table/heading.h"

#include <algorithm>
#include <compare>

#include "util/user_text.h"

namespace exsa {
namespace {

/// The words in lower case, without a plural s, between blanks: "PrimerIDs" gives " primer id ".
std::string heading_words(std::string_view cell) {
  std::string words = " ";
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (!is_ascii_letter(cell[at])) continue;
    words += to_lower(cell[at]);
    const char next = at + 1 < cell.size() ? cell[at + 1] : ' ';
    if (is_lower(next) || (is_upper(next) && is_upper(cell[at]))) continue;
    if (words.ends_with('s') && words.size() - words.rfind(' ') > 3) words.pop_back();
    words += ' ';
  }
  return words;
}

/// How surely a cell heads a column. So "Name" beats "Sequence name", and that "Plate name".
struct HeadingMatch {
  bool is_whole_cell = false;
  bool is_phrase = false;      ///< Counts only for a part of a cell.
  std::size_t preference = 0;  ///< Highest for the column's first heading, and zero for none.

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes its comparison with 0 for a pointer.
  auto operator<=>(const HeadingMatch&) const = default;
  bool is_exact(const Column& column) const {
    return is_whole_cell && preference == column.headings.size();
  }
};

HeadingMatch match_heading(const Cell& cell, const Column& column) {
  constexpr std::size_t kLongestHeading = 60;  // A longer cell is a remark.
  // Under the protein alphabet "SEQUENCE" is a value too, but "genomes/file.fa" is no heading.
  if (cell.text.size() > kLongestHeading ||
      (cell.fit >= Fit::flawed && !std::ranges::all_of(cell.text, is_ascii_letter))) {
    return {};
  }
  const std::string words = heading_words(cell.text);
  HeadingMatch best;
  for (std::size_t rank = 0; rank < column.headings.size(); ++rank) {
    const std::string_view heading = column.headings[rank];
    if (words.find(' ' + std::string(heading) + ' ') == words.npos) continue;
    const bool is_whole = words.size() == heading.size() + 2;
    best = std::max(best, {.is_whole_cell = is_whole,
                           .is_phrase = !is_whole && !is_one_word(heading),
                           .preference = column.headings.size() - rank});
  }
  return best;
}

bool heads_remarks(const Cell& cell) {
  const Column remarks{
      {"note", "comment", "remark", "statu", "length", "strand", "reference", "plate"}};
  return match_heading(cell, remarks).preference > 0;
}

bool is_known_heading(const TableFormat& format, const Cell& cell) {
  return heads_remarks(cell) || std::ranges::any_of(format.columns, [&](const Column& column) {
           return match_heading(cell, column).preference > 0;
         });
}

/// "primer,GAATTC" is a row. "sequence,GC" above "GAATTC,33" is none, although GC is a sequence.
bool has_own_values(const TableFormat& format, const Cells& cells, const Cells& below) {
  const Column& value = format.columns[format.first_value()];
  const bool has_digit = std::ranges::any_of(cells.run(0, cells.size() - 1).typed, is_digit);
  bool has_value = false;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const Cell cell = cells[place];
    const HeadingMatch match = match_heading(cell, value);
    if (match.preference > 0 && below[place].fit == Fit::well && below.size() > 1 &&
        (cell.fit != Fit::well || match.is_exact(value))) {
      return false;
    }
    if (is_known_heading(format, cell)) continue;
    if (!has_digit && is_word_above_capitals(cell, below[place])) continue;
    has_value |= cell.fit >= Fit::flawed || (cell.fit != Fit::no && below[place].fit != Fit::no);
  }
  return has_value;
}

/// The free cell that heads `column` best, or kNoCell. A cell heads a value only above values, or
/// by the exact word. Two that are equally good tell nothing, as "forward primer,reverse primer".
std::size_t find_column(const TableFormat& format, const Column& column, const Cells& cells,
                        std::span<const Cells> rows, const Places& taken) {
  // R writes row numbers under no heading at all, which puts the heading out of step.
  const bool is_in_step = rows.empty() || rows[0].size() <= cells.size();
  HeadingMatch best;
  std::size_t found = kNoCell;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const HeadingMatch match = match_heading(cells[place], column);
    const auto has_value = [&](const Cells& row) { return row[place].fit >= Fit::flawed; };
    const bool is_plausible =
        column.is_value ? format.has_fixed_order ||
                              2 * std::ranges::count_if(rows, has_value) >= std::ssize(rows)
                        : !heads_remarks(cells[place]) || match.is_whole_cell;
    if (std::ranges::count(taken, place) > 0) continue;
    if (!is_plausible && !(match.is_exact(column) && is_in_step)) continue;
    if (match > best) found = place;
    if (match == best && column.is_value) found = kNoCell;
    best = std::max(best, match);
  }
  return found;
}

}  // namespace

bool is_word_above_capitals(const Cell& cell, const Cell& below) {
  return is_short_word(cell.text) && std::ranges::any_of(cell.text, is_lower) &&
         !below.text.empty() && std::ranges::all_of(below.text, is_upper);
}

Places Heading::places_in(const Cells& row) const {
  if (separator != '\t' || row.size() == size || row.width() != filled.size()) return places;
  Places in_row = kNoPlaces;
  auto heading_place = filled.begin();
  for (std::size_t place = 0; place < row.size(); ++place) {
    if (row[place].text.empty()) continue;
    const auto* column = std::ranges::find(places, *heading_place++);
    if (column != places.end()) in_row[column - places.begin()] = place;
  }
  return in_row;
}

std::optional<Heading> read_heading(const TableFormat& format, std::string_view line,
                                    std::span<const std::string> rows) {
  const std::string separators = separators_in(format, line);
  const Cells cells(format, line, separators.empty() ? kUnsplit : separators.front());
  Heading heading{.separator = cells.separator(), .size = cells.size()};
  for (std::size_t place = 0; place < cells.size(); ++place) {
    if (!cells[place].text.empty()) heading.filled.push_back(place);
    if (heads_remarks(cells[place])) heading.remarks.push_back(place);
    heading.known_cells += is_known_heading(format, cells[place]);
  }
  if (heading.known_cells == heading.remarks.size()) return std::nullopt;
  if (cells.size() == 1) {
    const bool is_word =
        cells[0].fit == Fit::no && std::ranges::all_of(cells[0].text, is_ascii_letter);
    const bool is_title = !format.may_be_title || format.may_be_title(cells[0].text);
    return !format.is_verbatim && (is_word || is_title) ? std::optional(heading) : std::nullopt;
  }
  std::vector<Cells> below;
  for (const std::string& row : rows) below.emplace_back(format, row, cells.separator());
  if (has_own_values(format, cells, below.empty() ? Cells(format) : below[0])) return std::nullopt;

  for (const bool of_values : {true, false}) {
    for (std::size_t column = 0; column < format.columns.size(); ++column) {
      if (format.columns[column].is_value != of_values) continue;
      heading.places[column] =
          find_column(format, format.columns[column], cells, below, heading.places);
      if (!of_values || heading.places[column] != kNoCell) continue;
      heading.places = kNoPlaces;
      break;
    }
  }
  return heading;
}

}  // namespace exsa
