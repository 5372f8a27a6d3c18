#include "io/sequence/sam_input_header.h"

#include <algorithm>

namespace exsa {

void SamInputHeader::add_lines(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.starts_with("@HD\t")) {
      is_sorted_by_position = line.find("\tSO:coordinate") != line.npos;
    } else if (line.starts_with("@RG\t") && line.find("\tID:") != line.npos) {
      read_groups.emplace_back(line);
    }
  }
}

}  // namespace exsa
