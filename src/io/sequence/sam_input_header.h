#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace exsa {

/// What the header of a SAM or BAM file says about its reads.
struct SamInputHeader {
  bool is_sorted_by_position = false;
  std::vector<std::string> read_groups;  ///< Its @RG lines, without their ends.

  void add_lines(std::string_view text);
};

/// Empty if the @RG line has none.
std::string_view id_of_read_group(std::string_view line);

}  // namespace exsa
