#include "io/table/row_parser.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

namespace exsa {

RowParser::RowParser(const TableFormat& format) : format_(format), cells_(format) {
  for (std::size_t column = 0; column < format.columns.size(); ++column) {
    if (format.columns[column].is_value) value_columns_.push_back(column);
  }
}

void RowParser::learn(std::string_view heading, std::span<const std::string_view> rows) {
  ColumnTally tally;
  for (const std::string_view line : rows) {
    const ParsedRow& row = parse(line);
    if (row.fit == Fit::no || row.separator == kUnsplit) continue;
    parse_with(line, row.separator, trial_);  // The latest split may have been another.
    for (std::size_t place = 0; place < cells_.size(); ++place) {
      if (cells_.text(place).empty()) continue;
      using enum ColumnTally::Holds;
      const bool is_valid = cells_.fit(place) == Fit::well || is_placed(place) ||
                            cells_.typed(place).data() == row.rival.data();
      const ColumnTally::Holds holds = row.rival.empty() ? value : doubtful;
      tally.count(cells_, place, is_valid ? holds : text);
    }
  }
  tally_ = std::move(tally);
  if (!heading.empty() && !rows.empty()) heading_ = read_heading(format_, heading, rows[0], tally_);
}

const ParsedRow& RowParser::parse(std::string_view line) {
  std::string separators = possible_separators(format_, line);
  if (has_separator_of_heading(line, separators)) {
    separators = heading_->separator;
  } else if (separators.empty() || (value_columns_.size() == 1 && separators != "\t")) {
    separators.insert(0, 1, kUnsplit);
  }
  parse_with(line, separators.front(), best_);
  for (std::size_t at = 1; at < separators.size() && best_.fit != Fit::well; ++at) {
    parse_with(line, separators[at], trial_);
    // Beside another separator, blanks mostly part the words of a remark.
    const bool splits_remark = trial_.separator == kAtBlanks && best_.separator != kUnsplit &&
                               !format_.has_fixed_order && trial_.width > value_columns_.size() + 1;
    const auto merit = [](const ParsedRow& row) {
      const bool is_split = row.separator != kUnsplit;
      return std::tuple(is_split && row.has_some_value, row.fit, is_split);
    };
    if (!splits_remark && merit(trial_) > merit(best_)) std::swap(best_, trial_);
  }
  return best_;
}

bool RowParser::has_separator_of_heading(std::string_view line, std::string_view separators) const {
  if (!heading_) return false;
  const char separator = heading_->separator;
  if (separator == kAtBlanks) return separators.starts_with(kAtBlanks);
  // Padding counts only if nothing else parts the line: "CAT," is a name without a sequence.
  return (separators.empty() ? line : without_padding(format_, line)).find(separator) != line.npos;
}

void RowParser::parse_with(std::string_view line, char separator, ParsedRow& row) {
  const bool follows_heading = split(line, separator);
  row.separator = separator;
  row.width = cells_.width();
  row.rival = {};
  places_.assign(format_.columns.size(), kNoCell);
  if (follows_heading) heading_->place_columns(cells_, places_);

  const bool are_values_named = places_[value_columns_.front()] != kNoCell;
  if (!are_values_named && format_.has_fixed_order) {
    std::iota(places_.begin(), places_.end(), 0);
  } else if (!are_values_named) {
    choose_values(row);
  }
  row.columns.clear();
  for (const std::size_t place : places_) row.columns.push_back(cells_.typed(place));
  judge_values(row);
  if (separator == kAtBlanks && !are_values_named && !format_.has_fixed_order) {
    check_neighbours(row);
  }
  choose_text(follows_heading, row);
}

/// Returns whether the cells line up with the heading.
bool RowParser::split(std::string_view line, char separator) {
  cells_.split(line, separator);
  const bool is_like_heading = heading_ && heading_->separator == separator;
  if (is_like_heading && cells_.size() == heading_->cell_count &&
      std::ranges::all_of(value_columns_, [&](std::size_t column) {
        return cells_.fit(heading_->places[column]) != Fit::no;
      })) {
    return true;
  }
  bool is_only_values = cells_.size() == value_columns_.size();
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    is_only_values &= cells_.fit(place) == Fit::well;
  }
  // Under the heading "name sequence", the CAT of "CAT GAA TTC" is no part of the sequence.
  const bool starts_with_text = is_like_heading && heading_->places[value_columns_[0]] != 0 &&
                                std::ranges::count(heading_->places, 0) > 0;
  const bool has_joined = separator != '\t' && !format_.has_fixed_order && !is_only_values &&
                          cells_.join_split_values(starts_with_text ? 1 : 0);
  return is_like_heading &&
         (cells_.size() == heading_->cell_count || (separator != kAtBlanks && !has_joined));
}

/// Gives the value columns the cells that fit best, in their order on the line.
void RowParser::choose_values(ParsedRow& row) {
  const std::size_t wanted = value_columns_.size();
  candidates_.clear();
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    if (cells_.fit(place) != Fit::no && !is_only_a_name(place)) candidates_.push_back(place);
  }
  if (candidates_.size() > wanted) {
    std::ranges::sort(candidates_, {}, [&](std::size_t place) {
      return std::tuple(tally_.is_mostly_text(cells_, place), -static_cast<int>(cells_.fit(place)),
                        place);
    });
    if (is_rival(candidates_[wanted], candidates_[wanted - 1])) {
      row.worst = cells_.typed(candidates_[wanted - 1]);
      row.rival = cells_.typed(candidates_[wanted]);
    }
    candidates_.resize(wanted);
  }
  // If there are too few, the fault lies where the other rows have their values.
  for (std::size_t place = 0; place < cells_.size() && candidates_.size() < wanted; ++place) {
    if (cells_.fit(place) == Fit::no && tally_.has_values(cells_, place) &&
        !tally_.is_mostly_text(cells_, place)) {
      candidates_.push_back(place);
    }
  }
  std::ranges::sort(candidates_);
  for (std::size_t value = 0; value < candidates_.size(); ++value) {
    std::ranges::replace(places_, candidates_[value], kNoCell);
    places_[value_columns_[value]] = candidates_[value];
  }
}

bool RowParser::is_only_a_name(std::size_t place) const {
  if (cells_.fit(place) == Fit::barely && tally_.is_mostly_text(cells_, place) &&
      cells_.width() > 1) {
    return true;
  }
  for (std::size_t later = place + 1; format_.is_name_of && later < cells_.size(); ++later) {
    if (cells_.fit(later) == Fit::well &&
        format_.is_name_of(cells_.text(place), cells_.text(later))) {
      return true;
    }
  }
  return false;
}

/// Whether the best cell that was not chosen has as good a claim as the worst that was.
bool RowParser::is_rival(std::size_t place, std::size_t chosen) const {
  if (cells_.fit(chosen) == Fit::flawed) return false;
  const std::size_t size = cells_.text(place).size();
  const std::size_t chosen_size = cells_.text(chosen).size();
  // The other rows show where names stand, but a name that is valid by chance is a short one.
  if (tally_.is_mostly_text(cells_, place) && !tally_.is_mostly_text(cells_, chosen)) {
    return cells_.fit(place) == Fit::well && size >= chosen_size;
  }
  const bool may_have_slip =
      !format_.has_flawed_names && cells_.fit(place) == Fit::flawed && size > chosen_size;
  return may_have_slip || cells_.fit(place) == cells_.fit(chosen);
}

void RowParser::judge_values(ParsedRow& row) const {
  const auto badness = [&](std::size_t column) {
    const Fit fit = cells_.fit(places_[column]);
    return std::pair(fit == Fit::no || fit == Fit::flawed, fit == Fit::no || fit == Fit::barely);
  };
  const std::size_t worst = std::ranges::max(value_columns_, {}, badness);
  row.fit = cells_.fit(places_[worst]);
  if (row.rival.empty()) row.worst = row.columns[worst];
  row.has_some_value = std::ranges::any_of(
      value_columns_, [&](std::size_t column) { return cells_.fit(places_[column]) != Fit::no; });
}

/// Blanks also occur within values, so a slip in `GGA CTE` or `old/my a.fa` must not leave one
/// part to pass for the value, and the other for its name.
void RowParser::check_neighbours(ParsedRow& row) const {
  if (row.fit != Fit::well && row.fit != Fit::barely) return;
  const auto may_belong = [&](std::size_t place) {
    const Fit fit = cells_.fit(place);
    return !is_placed(place) &&
           (fit == Fit::flawed || (fit == Fit::well && !tally_.is_mostly_text(cells_, place)));
  };
  for (const std::size_t column : value_columns_) {
    const std::size_t place = places_[column];
    const std::size_t first = place > 0 && may_belong(place - 1) ? place - 1 : place;
    const std::size_t last = first == place && may_belong(place + 1) ? place + 1 : place;
    if (first == last || cells_.fit_of_run(first, last) != Fit::flawed) continue;
    row.fit = Fit::flawed;
    row.worst = cells_.run(first, last);
    row.rival = {};
  }
}

void RowParser::choose_text(bool follows_heading, ParsedRow& row) const {
  const auto text = std::ranges::find(format_.columns, false, &Column::is_value);
  const std::size_t column = text - format_.columns.begin();
  if (text == format_.columns.end()) return;
  if (places_[column] != kNoCell) {
    // "My primers, v2" passes for a heading, but must not turn row numbers into names.
    const bool is_sure = !follows_heading || heading_->places[value_columns_.front()] != kNoCell;
    if (is_sure || !is_row_number(cells_.text(places_[column]))) return;
    row.columns[column] = {};
  }
  const auto is_spare = [&](std::size_t place) {
    const bool is_remark = cells_.text(place).starts_with("# ") ||
                           (follows_heading && std::ranges::count(heading_->remarks, place) > 0);
    const bool is_free = !is_placed(place) || place == places_[column];
    return is_free && !cells_.text(place).empty() && !is_remark;
  };
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    if (!is_spare(place)) continue;
    if (is_row_number(cells_.text(place))) {
      const bool is_first = row.columns[column].empty();
      if (format_.takes_number_as_text && is_first) row.columns[column] = cells_.typed(place);
      continue;
    }
    // The words before a value are all its name. After it, they may go on as a remark.
    std::size_t last = place;
    if (row.separator == kAtBlanks && place < places_[value_columns_.front()]) {
      while (is_spare(last + 1)) ++last;
    }
    row.columns[column] = cells_.run(place, last);
    return;
  }
}

bool RowParser::is_placed(std::size_t place) const {
  return std::ranges::count(places_, place) > 0;
}

}  // namespace exsa
