#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/cells.h"
#include "io/table/heading.h"
#include "io/table/table_format.h"

namespace exsa {

struct RowShape {
  char separator = kUnsplit;
  std::size_t size = 0;   ///< The number of cells,
  std::size_t width = 0;  ///< and of those that are not empty.
  Places places = kNoPlaces;
};

/// A line, with its cells dealt to the columns of a TableFormat.
struct ParsedRow {
  RowShape shape;
  std::array<Cell, kMostColumns> columns;  ///< Empty where missing.
  Cell worst;                              ///< Of the values; empty if one is missing.
  Cell rival;                              ///< A cell that could just as well be `worst`, if any.
  bool has_value = false;                  ///< Any at all, valid or not.

  bool is_valid() const {
    return (worst.fit == Fit::well || worst.fit == Fit::barely) && rival.text.empty();
  }
};

/// What a line is that starts with a comment mark.
enum class MarkedLine { comment, doubtful, row };

/// Finds the separator, the values and the name of a line, by the rules of docs/input.md. Each line
/// is taken anew, as typed tables mix separators and leave out names.
class RowParser {
 public:
  /// `format` must outlive it.
  explicit RowParser(const TableFormat& format) : format_(format), cells_(format) {}

  void follow(Heading heading) { heading_ = std::move(heading); }
  /// Takes the first of `rows` that has several cells and leaves no doubt as the model for others.
  void find_model(std::span<const std::string> rows);

  ParsedRow parse(std::string_view line);
  MarkedLine classify_marked(std::string_view line);
  /// Whether a valid row may really be a name without a value, as `tatC,pending` is, and `CAT,`
  /// below `EcoRI,GAATTC`.
  bool may_be_name(const ParsedRow& row, std::string_view line) const;
  /// How many lines of `ahead` go on with a quoted cell that `line` leaves open.
  std::size_t continuation_lines(std::string_view line, std::string_view ahead);

 private:
  bool are_values_named(char separator) const;
  ParsedRow parse_with(std::string_view line, char separator);
  bool split(std::string_view line, char separator);
  void choose_values(ParsedRow& row);
  bool is_only_a_name(std::size_t place) const;
  void find_rival(ParsedRow& row, std::size_t from) const;
  void choose_text(std::size_t column, bool is_under_heading, ParsedRow& row) const;

  const TableFormat& format_;
  std::optional<Heading> heading_;
  RowShape model_;

  // Working space for one line.
  Cells cells_;
  std::vector<std::size_t> candidates_;
};

}  // namespace exsa
