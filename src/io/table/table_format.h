#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace exsa {

/// How well a cell would do as a value: a sequence, a path, a place or a number.
enum class Fit : std::uint8_t {
  no,
  barely,  ///< Valid, but more like a name or a remark, as the bases "Bam" are.
  flawed,  ///< Plainly meant as a value, but invalid, as the path of a missing file is.
  well,
};

struct Column {
  /// Words that head it, best first, in lower case and without a plural s. Messages use the first.
  std::vector<std::string_view> headings;
  /// Every row has each value. Any other column is text, such as a name, and may be missing.
  bool is_value = false;
};

/// What a table holds. Its values are all of one kind, and they are how a row is understood: of
/// the ways to split a line, the one whose cells are valid values is the one that is meant.
/// Without a heading, the values come in the order of `columns`, and the first text column takes
/// the first cell that is left.
struct TableFormat {
  std::vector<Column> columns;
  /// Is also asked about runs of cells, as a value may hold a separator. So it must say `well`
  /// only of a whole, valid value.
  std::function<Fit(std::string_view cell)> fit;
  /// The cause and the remedy, for a cell that is no valid value.
  std::function<std::string(std::string_view cell)> fault;
  /// Completes "give ... on each line", as in "two places, as in chr1:0 chr2:100,".
  std::string_view expected;

  /// Without a heading, cell N is column N, as in BED.
  bool has_fixed_order = false;
  /// Whether a bare number can be the text of a row, or only counts the rows.
  bool takes_number_as_text = true;
  /// Whether `fit` may call a harmless name flawed, as it does "A/duck/1" among paths. If not, a
  /// long flawed cell beside a short valid one may be the real value, with a slip.
  bool has_flawed_names = true;
  /// Only tabs separate, and quotes are text, for values that may hold any character.
  bool is_verbatim = false;
  std::size_t longest_line = 65'535;

  /// Optional. By default a comment starts with '#' or ';'.
  std::function<bool(std::string_view line)> is_comment;
  /// Optional. Whether a line without values, above the first row, may be skipped.
  std::function<bool(std::string_view line)> may_be_title;
  /// Optional. Whether `cell`, though it fits as well as `value`, is just the name of that value.
  std::function<bool(std::string_view cell, std::string_view value)> is_name_of;

  std::size_t value_count() const {
    std::size_t count = 0;
    for (const Column& column : columns) count += column.is_value;
    return count;
  }
};

}  // namespace exsa
