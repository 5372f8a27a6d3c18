#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "io/table/table_format.h"

namespace exsa {

/// The first lines of a table, as views of its text, without blank lines and comments.
struct TableTop {
  std::vector<std::string_view> skipped;  ///< A title, a heading and a rule under it.
  std::string_view heading;               ///< Empty if there is none. It may be from a comment.
  std::vector<std::string_view> rows;     ///< Up to 200.
};

/// Tells where the rows start in `text`, the start of a table. A faulty first row counts as a row,
/// so that it is refused and not skipped.
TableTop survey_table_top(const TableFormat& format, std::string_view text);

}  // namespace exsa
