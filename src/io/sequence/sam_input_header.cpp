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

std::string_view id_of_read_group(std::string_view line) {
  const std::size_t field = line.find("\tID:");
  if (field == line.npos) return {};
  line.remove_prefix(field + 4);
  return line.substr(0, line.find('\t'));
}

}  // namespace exsa
