#pragma once

#include <cstdint>
#include <string>

#include "io/lines/text_input.h"
#include "io/table/row_parser.h"
#include "io/table/table_format.h"

namespace exsa {

struct TableTop {
  std::uint64_t lines_above_rows = 0;  ///< Up to the end of a title or a heading.
  std::string heading;                 ///< As typed; empty if there is none.
  std::string first_row;               ///< As typed; empty if there is none.
};

/// Peeks at the start of a table to tell where its rows start, and teaches `parser` the heading and
/// the model. A faulty first row counts as a row, so that it is refused and not skipped.
TableTop survey_table_top(const TableFormat& format, TextInput& input, RowParser& parser);

}  // namespace exsa
