#pragma once

#include <string>

namespace exsa {

struct ReadGroup {
  std::string id;
  std::string line;  ///< From "@RG" on, without a line end.
};

/// Takes one word for both ID and SM, or fields with or without "@RG" before them. They are parted
/// by tabs, by \t as in bwa, or by blanks. Throws UsageError for anything else.
ReadGroup parse_read_group(const std::string& given);

}  // namespace exsa
