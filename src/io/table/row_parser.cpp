#include "io/table/row_parser.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "util/user_text.h"

namespace exsa {
namespace {

bool has_place(const Places& places, std::size_t place) {
  return std::ranges::count(places, place) > 0;
}

}  // namespace

void RowParser::find_model(std::span<const std::string> rows) {
  for (const std::string& line : rows) {
    const ParsedRow row = parse(line);
    if (!row.is_valid() || row.shape.width == 1) continue;
    model_ = row.shape;
    return;
  }
}

ParsedRow RowParser::parse(std::string_view line) {
  std::string separators = separators_in(format_, line);
  if (heading_ && heading_->separator != kUnsplit) {
    const char separator = heading_->separator;
    // Padding counts only if nothing else parts the line: "CAT," is a name without a sequence.
    const std::string_view present = separators.empty() ? line : separators;
    if (separator == kAtBlanks ? separators.starts_with(kAtBlanks)
                               : present.find(separator) != present.npos) {
      return parse_with(line, separator);
    }
  }
  if (format_.relevant_part) line = format_.relevant_part(line);
  if (separators.empty() || (format_.value_count() == 1 && !separators.starts_with('\t'))) {
    separators.insert(0, 1, kUnsplit);
  }
  const auto fitness = [](const ParsedRow& row) {
    const bool is_split = row.shape.separator != kUnsplit;
    return std::tuple(is_split && row.has_value, row.worst.fit, is_split);
  };
  ParsedRow best = parse_with(line, separators.front());
  for (const char separator : separators.substr(1)) {
    if (best.worst.fit >= (best.shape.separator == '\t' ? Fit::flawed : Fit::well)) break;
    const ParsedRow row = parse_with(line, separator);
    // A second separator mostly stands within a remark, as in "p1,to do" or "p1<tab>old, bad".
    const bool splits_remark =
        best.shape.separator != kUnsplit && !format_.has_fixed_order &&
        (separator == kAtBlanks ? row.shape.width > format_.value_count() + 1
                                : best.shape.separator == '\t' && is_short_word(row.worst.text));
    if (!splits_remark && fitness(row) > fitness(best)) best = row;
  }
  return best;
}

MarkedLine RowParser::classify_marked(std::string_view line) {
  ParsedRow row = parse(line);
  line = trimmed(line);
  const char separator = heading_ ? heading_->separator : model_.separator;
  const bool is_split_as_table = row.shape.separator == separator;
  const bool is_spaced = find_blank(line) <= 1 || line.starts_with('"');
  if (format_.is_in_index && row.columns[0].typed.data() == line.data()) {
    if (row.has_value && format_.is_in_index(row.columns[0].text)) return MarkedLine::row;
  } else if (is_split_as_table && line.front() == separator) {
    // The first cell is empty, unless the mark has pushed the values out of their columns.
    const std::size_t value = format_.first_value();
    const Places& usual = are_values_named(separator) ? heading_->places : model_.places;
    const bool is_in_step = row.shape.places[value] == usual[value] && row.rival.text.empty();
    if (row.has_value && is_in_step) return MarkedLine::row;
  } else if (is_split_as_table && heading_ && !is_spaced && row.is_valid()) {
    return MarkedLine::row;
  }
  if (row.shape.separator == line.front() && row.worst.fit != Fit::well) {
    row = parse(line.substr(1));  // The semicolon of ";p1 GAATTC GGATCC" separates nothing.
  }
  const bool is_prose =
      row.shape.separator == kAtBlanks && is_spaced && is_short_word(row.worst.text);
  const bool has_cells_of_table =
      is_split_as_table && separator != kUnsplit && separator != kAtBlanks;
  return (row.worst.fit == Fit::well && !is_prose) || (has_cells_of_table && !is_spaced)
             ? MarkedLine::doubtful
             : MarkedLine::comment;
}

bool RowParser::may_be_name(const ParsedRow& row, std::string_view line) const {
  const std::string_view value = row.worst.text;
  if (!is_short_word(value) || std::ranges::none_of(value, is_upper)) return false;
  if (are_values_named(row.shape.separator)) return false;
  if (row.shape.separator != kUnsplit) {
    return row.worst.fit == Fit::barely && std::ranges::any_of(value, is_lower);
  }
  return model_.places[format_.first_value()] > 0 && model_.separator != kAtBlanks &&
         line.find(model_.separator) != line.npos;
}

bool RowParser::are_values_named(char separator) const {
  return heading_ && heading_->separator == separator &&
         heading_->places[format_.first_value()] != kNoCell;
}

std::size_t RowParser::continuation_lines(std::string_view line, std::string_view ahead) {
  const std::string_view rest = rest_of_quoted_cell(format_, line, ahead);
  const ParsedRow row = rest.empty() ? ParsedRow() : parse(line);
  std::size_t count = 0;
  for (std::size_t at = 0; at < rest.size(); ++count) {
    const std::size_t end = std::min(ahead.find('\n', at), ahead.size());
    // A stray quote, such as a ditto mark, must not swallow the rows up to the next one.
    const ParsedRow below = parse(ahead.substr(at, end - at));
    if (row.is_valid() && below.worst.fit == Fit::well &&
        below.shape.separator == row.shape.separator)
      return 0;
    at = end + 1;
  }
  return count;
}

ParsedRow RowParser::parse_with(std::string_view line, char separator) {
  const bool is_under_heading = split(line, separator);
  ParsedRow row{.shape = {.separator = separator,
                          .size = cells_.size(),
                          .width = cells_.width(),
                          .places = is_under_heading ? heading_->places_in(cells_) : kNoPlaces}};
  const bool has_places = row.shape.places[format_.first_value()] != kNoCell;
  if (!has_places && format_.has_fixed_order) {
    std::iota(row.shape.places.begin(), row.shape.places.end(), 0);
  } else if (!has_places) {
    choose_values(row);
  }

  const auto soundness = [](const Cell& cell) {
    return std::pair(cell.fit == Fit::well || cell.fit == Fit::barely, cell.fit);
  };
  for (std::size_t column = 0; column < format_.columns.size(); ++column) {
    if (!format_.columns[column].is_value && (column == 0 || !format_.has_fixed_order)) {
      choose_text(column, is_under_heading, row);
      continue;
    }
    const Cell cell = row.columns[column] = cells_[row.shape.places[column]];
    if (!format_.columns[column].is_value) continue;
    row.has_value |= cell.fit != Fit::no;
    if (column == format_.first_value() || soundness(cell) < soundness(row.worst)) row.worst = cell;
  }
  if (format_.has_fixed_order) return row;
  // A stray separator in "my, tag,GAATTC" pushes the real value beyond the heading.
  if (!has_places || is_short_word(row.worst.text)) {
    find_rival(row, has_places ? heading_->size : 0);
  }
  return row;
}

/// Returns whether the cells line up with the heading.
bool RowParser::split(std::string_view line, char separator) {
  cells_.split(line, separator);
  const bool has_heading = heading_ && heading_->separator == separator;
  const std::size_t named = has_heading ? heading_->places[format_.first_value()] : kNoCell;
  if (has_heading && cells_.size() == heading_->size && cells_[named].fit != Fit::no) return true;

  const bool is_only_values =
      cells_.size() == format_.value_count() && cells_.count(Fit::well) == cells_.size();
  // Under the heading "name sequence", the CAT of "CAT GAA TTC" is no part of the sequence.
  const bool starts_with_text = has_heading && named != 0 && has_place(heading_->places, 0);
  const bool has_joined = separator != '\t' && !format_.has_fixed_order && !is_only_values &&
                          cells_.join_split_values(starts_with_text ? 1 : 0);
  if (!has_heading || cells_.size() == heading_->size) return has_heading;
  return separator != kAtBlanks && !has_joined &&
         (named != kNoCell || cells_.size() < heading_->size);
}

/// Gives the value columns the cells that fit best, in their order on the line.
void RowParser::choose_values(ParsedRow& row) {
  candidates_.clear();
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    if (cells_[place].fit != Fit::no && !is_only_a_name(place)) candidates_.push_back(place);
  }
  std::ranges::sort(candidates_, {}, [&](std::size_t place) {
    return std::pair(-static_cast<int>(cells_[place].fit), place);
  });
  candidates_.resize(format_.value_count(), kNoCell);
  std::ranges::sort(candidates_);
  auto candidate = candidates_.begin();
  for (std::size_t column = 0; column < format_.columns.size(); ++column) {
    if (!format_.columns[column].is_value) continue;
    std::size_t place = *candidate++;
    // For a missing value, blame the cell where the model has that value.
    const std::size_t usual =
        model_.separator == row.shape.separator ? model_.places[column] : kNoCell;
    if (place == kNoCell && cells_[usual].fit == Fit::no) place = usual;
    std::ranges::replace(row.shape.places, place, kNoCell);
    row.shape.places[column] = place;
  }
}

/// Whether a cell that would do as a value is rather a name, as CAT is in "CAT,GAATTC" if the model
/// is "EcoRI,GAATTC" or the heading is "gene,x".
bool RowParser::is_only_a_name(std::size_t place) const {
  constexpr std::size_t kLongestWord = 10;
  const Cell cell = cells_[place];
  // Both primers of a row that lacks its name are needed as values, wherever they stand.
  const auto is_long_value = [&](std::size_t at) {
    return cells_[at].fit == Fit::well && cells_[at].text.size() > kLongestWord;
  };
  std::size_t long_values = 0;
  for (std::size_t at = 0; at < cells_.size(); ++at) long_values += is_long_value(at);
  if (is_long_value(place) && long_values <= format_.value_count()) return false;
  bool has_text_there = model_.separator == cells_.separator() && place < model_.size;
  for (std::size_t column = 0; column < format_.columns.size(); ++column) {
    has_text_there &= !format_.columns[column].is_value || model_.places[column] != place;
  }
  const bool is_headed_as_name = heading_ && heading_->separator == cells_.separator() &&
                                 heading_->places[0] == place && !format_.columns[0].is_value;
  for (std::size_t other_place = 0; other_place < cells_.size(); ++other_place) {
    const Cell other = cells_[other_place];
    if (other_place == place || other.text.empty()) continue;
    if (has_text_there && (cell.fit == Fit::barely || is_short_word(cell.text))) return true;
    if (other.fit != Fit::well) continue;
    if ((has_text_there || is_headed_as_name) && cell.text.size() < other.text.size()) return true;
    if (format_.is_name_of && format_.is_name_of(cell.text, other.text)) return true;
  }
  return false;
}

/// Looks among the cells from `from` on for one with as good a claim as a value has.
void RowParser::find_rival(ParsedRow& row, std::size_t from) const {
  if (!row.is_valid()) return;
  for (std::size_t column = 0; column < format_.columns.size(); ++column) {
    if (!format_.columns[column].is_value) continue;
    const Cell value = row.columns[column];
    for (std::size_t place = from; place < cells_.size(); ++place) {
      const Cell cell = cells_[place];
      const auto* taker = std::ranges::find(row.shape.places, place);
      if (taker != row.shape.places.end() &&
          format_.columns[taker - row.shape.places.begin()].is_value)
        continue;
      if (cell.fit >= value.fit && cell.fit != Fit::flawed
              ? is_only_a_name(place)
              : !format_.is_rival_of || !format_.is_rival_of(cell.text, value.text)) {
        continue;
      }
      row.worst = value;
      row.rival = cell;
      return;
    }
  }
}

/// Gives a text column the cell that the heading names, or else the first that is left.
void RowParser::choose_text(std::size_t column, bool is_under_heading, ParsedRow& row) const {
  std::size_t& chosen = row.shape.places[column];
  row.columns[column] = cells_[chosen];
  if (chosen != kNoCell) {
    // "My primers, v2" passes for a heading, but must not turn row numbers into names.
    const bool is_sure = !is_under_heading || are_values_named(row.shape.separator);
    if (is_sure || !is_row_number(cells_[chosen].text)) return;
  }
  chosen = kNoCell;
  const auto is_spare = [&](std::size_t place) {
    const std::string_view text = cells_[place].text;
    return !text.empty() && !has_place(row.shape.places, place) &&
           (place == 0 || !text.starts_with("# ")) &&
           !(is_under_heading && std::ranges::count(heading_->remarks, place) > 0);
  };
  std::size_t number = kNoCell;
  std::size_t first = 0;
  for (; first < cells_.size() && (!is_spare(first) || is_row_number(cells_[first].text));
       ++first) {
    if (is_spare(first) && format_.takes_number_as_text) number = std::min(number, first);
  }
  // The words before a value are all its name. After it, they may go on as a remark.
  std::size_t last = first;
  if (row.shape.separator == kAtBlanks && first < row.shape.places[format_.first_value()]) {
    while (is_spare(last + 1)) ++last;
  }
  chosen = first < cells_.size() ? first : number;
  row.columns[column] = last > first ? cells_.run(first, last) : cells_[chosen];
}

}  // namespace exsa
