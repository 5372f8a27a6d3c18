#include "io/table/heading.h"

#include <algorithm>
#include <string>

#include "util/user_text.h"

namespace exsa {
namespace {

bool is_ascii_letter(char byte) { return is_upper(byte) || is_lower(byte); }

/// The cell's words in lower case, without a plural s: "Primer_IDs" gives primer and id.
std::vector<std::string> heading_words(std::string_view cell) {
  std::vector<std::string> words;
  char previous = ' ';
  for (const char byte : cell) {
    if (is_ascii_letter(byte)) {
      const bool continues = is_upper(previous) || (is_lower(previous) && is_lower(byte));
      if (!continues) words.emplace_back();
      words.back() += is_upper(byte) ? static_cast<char>(byte - 'A' + 'a') : byte;
    }
    previous = byte;
  }
  for (std::string& word : words) {
    if (word.size() > 2 && word.ends_with('s')) word.pop_back();
  }
  return words;
}

std::size_t best_heading_score(const Column& column) { return 2 * column.headings.size(); }

/// How surely `cell` heads `column`: zero for not at all, and more for a better word or for a word
/// that stands alone.
std::size_t heading_score(std::string_view cell, const Column& column) {
  constexpr std::size_t kLongestHeading = 60;
  if (cell.size() > kLongestHeading) return 0;
  const std::vector<std::string> words = heading_words(cell);
  for (std::size_t rank = 0; rank < column.headings.size(); ++rank) {
    if (std::ranges::count(words, column.headings[rank]) == 0) continue;
    return (words.size() == 1 ? best_heading_score(column) : column.headings.size()) - rank;
  }
  return 0;
}

bool heads_remarks(std::string_view cell) {
  const Column remarks{{"note", "comment", "remark", "statu", "length", "strand", "reference"}};
  return heading_score(cell, remarks) > 0;
}

/// A heading's cells are no values, so its separator is simply the first that splits it.
Cells split_heading(const TableFormat& format, std::string_view line) {
  for (const char separator : possible_separators(format, line)) {
    Cells cells(format, line, separator);
    if (cells.size() > 1) return cells;
  }
  return {format, line, kUnsplit};
}

/// Under the protein alphabet "SEQUENCE" is a value too, but "genomes/file.fa" is no heading.
bool names_column(const Cells& cells, std::size_t place, const Column& column) {
  const std::string_view text = cells.text(place);
  return (cells.fit(place) < Fit::flawed || std::ranges::all_of(text, is_ascii_letter)) &&
         heading_score(text, column) > 0;
}

bool is_lone_heading(const TableFormat& format, const Cells& cells) {
  const auto is_named = [&](const Column& column) { return names_column(cells, 0, column); };
  if (format.is_verbatim || std::ranges::none_of(format.columns, is_named)) return false;
  const bool is_word =
      cells.fit(0) == Fit::no && std::ranges::all_of(cells.text(0), is_ascii_letter);
  return is_word || !format.may_be_title || format.may_be_title(cells.text(0));
}

/// Finds the places of the columns, one after another.
class ColumnFinder {
 public:
  ColumnFinder(const TableFormat& format, const Cells& cells, const ColumnTally& tally,
               bool are_rows_wider)
      : format_(format), cells_(cells), tally_(tally), are_rows_wider_(are_rows_wider) {}

  /// The best cell that is not `taken`, or kNoCell. Two that are equally good for a value tell
  /// nothing, as in "forward sequence,reverse sequence".
  std::size_t find(const Column& column, const std::vector<std::size_t>& taken) const {
    std::size_t best = 0;
    std::size_t found = kNoCell;
    for (std::size_t place = 0; place < cells_.size(); ++place) {
      const std::size_t score = std::ranges::count(taken, place) > 0 ? 0 : merit(column, place);
      if (score > best) found = place;
      if (score == best && column.is_value) found = kNoCell;
      best = std::max(best, score);
    }
    return found;
  }

 private:
  /// "Primer" may head the sequences or their names, so what stands below it has a say.
  std::size_t merit(const Column& column, std::size_t place) const {
    const std::size_t score = heading_score(cells_.text(place), column);
    const bool is_sure = score == best_heading_score(column);
    if (!column.is_value) return is_sure || !heads_remarks(cells_.text(place)) ? score : 0;
    const bool is_borne_out = format_.has_fixed_order || tally_.has_values(cells_, place);
    return is_borne_out || (is_sure && !are_rows_wider_) ? score : 0;
  }

  const TableFormat& format_;
  const Cells& cells_;
  const ColumnTally& tally_;
  bool are_rows_wider_;
};

}  // namespace

void Heading::place_columns(const Cells& row, std::vector<std::size_t>& row_places) const {
  row_places = places;
  if (separator != '\t' || row.size() == cell_count || row.width() != filled.size()) return;
  auto heading_place = filled.begin();
  for (std::size_t place = 0; place < row.size(); ++place) {
    if (row.text(place).empty()) continue;
    const auto column = std::ranges::find(places, *heading_place++);
    if (column != places.end()) row_places[column - places.begin()] = place;
  }
}

bool is_word_above_capitals(std::string_view cell, std::string_view below) {
  constexpr std::size_t kLongestWord = 6;
  return cell.size() <= kLongestWord && std::ranges::all_of(cell, is_ascii_letter) &&
         std::ranges::any_of(cell, is_lower) && !below.empty() &&
         std::ranges::all_of(below, is_upper);
}

bool is_heading(const TableFormat& format, std::string_view line, std::string_view next) {
  const Cells cells = split_heading(format, line);
  if (cells.size() == 1) return is_lone_heading(format, cells);
  const Cells below(format, next, cells.separator());
  const bool has_digit = std::ranges::any_of(line, is_digit);

  bool names_any_column = false;
  bool has_value = false;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    bool is_column_name = heads_remarks(cells.text(place));
    for (const Column& column : format.columns) {
      if (!names_column(cells, place, column)) continue;
      // "sequence,GC" above "GAATTC,33" is a heading, although GC is a sequence too.
      if (column.is_value && below.fit(place) == Fit::well && cells.fit(place) != Fit::flawed &&
          (below.fit(place) != cells.fit(place) ||
           heading_score(cells.text(place), column) == best_heading_score(column))) {
        return true;
      }
      is_column_name = names_any_column = true;
    }
    if (is_column_name) continue;
    if (!has_digit && is_word_above_capitals(cells.text(place), below.text(place))) continue;
    has_value |= cells.fit(place) >= Fit::flawed ||
                 (cells.fit(place) == Fit::barely && below.fit(place) != Fit::no);
  }
  // "primer,GAATTC" is a row.
  return names_any_column && !has_value;
}

std::optional<Heading> read_heading(const TableFormat& format, std::string_view line,
                                    std::string_view first_row, ColumnTally& tally) {
  const Cells cells = split_heading(format, line);
  if (cells.size() == 1) return std::nullopt;
  Heading heading{cells.separator(), cells.size(), std::vector(format.columns.size(), kNoCell)};
  for (std::size_t place = 0; place < cells.size(); ++place) {
    if (!cells.text(place).empty()) heading.filled.push_back(place);
    if (heads_remarks(cells.text(place))) heading.remarks.push_back(place);
  }

  const bool are_rows_wider = Cells(format, first_row, cells.separator()).size() > cells.size();
  const ColumnFinder finder(format, cells, tally, are_rows_wider);
  bool has_all_values = true;
  for (std::size_t column = 0; column < format.columns.size(); ++column) {
    if (!format.columns[column].is_value) continue;
    heading.places[column] = finder.find(format.columns[column], heading.places);
    has_all_values &= heading.places[column] != kNoCell;
  }
  if (!has_all_values) {
    // R writes row numbers under no heading at all, which puts the heading out of step.
    if (format.has_fixed_order || (are_rows_wider && cells.separator() != kAtBlanks)) {
      return std::nullopt;
    }
    std::ranges::fill(heading.places, kNoCell);
  }
  for (std::size_t column = 0; column < format.columns.size(); ++column) {
    if (format.columns[column].is_value) continue;
    const std::size_t place = finder.find(format.columns[column], heading.places);
    heading.places[column] = place;
    if (place != kNoCell && !has_all_values) tally.mark_as_text(cells, place);
  }
  return heading;
}

}  // namespace exsa
