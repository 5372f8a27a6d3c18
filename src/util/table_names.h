#pragma once

#include <string>
#include <string_view>

// Names as tables spell them. Formats that genome tools read, such as BED, PAF and SAM, keep the
// names of records as they are.

namespace exsa {

/// Whether a spreadsheet would take the name for a formula, or a CSV reader for the start of a
/// quoted cell. Underscores in front are passed over, so that no two names give the same cell.
constexpr bool needs_cell_prefix(std::string_view name) {
  const std::size_t first = name.find_first_not_of('_');
  return first != name.npos && std::string_view("=+-@\"").find(name[first]) != name.npos;
}

/// The name as a cell that stays text: `=1+1` becomes `_=1+1`.
inline std::string as_table_cell(std::string_view name) {
  return std::string(needs_cell_prefix(name) ? 1 : 0, '_').append(name);
}

/// The name that `as_table_cell` spells so, or else the cell itself.
constexpr std::string_view name_in_table_cell(std::string_view cell) {
  return cell.substr(cell.starts_with('_') && needs_cell_prefix(cell) ? 1 : 0);
}

}  // namespace exsa
