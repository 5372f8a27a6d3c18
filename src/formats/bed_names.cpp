#include "formats/bed_names.h"

#include <fmt/format.h>

#include "index/catalog.h"

namespace exsa {

void append_bed_name(std::string_view name, std::string& line) {
  constexpr std::size_t kLongestBedName = 255;  // By the BED specification.
  if (name.size() <= kLongestBedName) {
    line += name;
    return;
  }
  const std::string ending = fmt::format("...{:016x}", hash_name(name));
  std::size_t kept = kLongestBedName - ending.size();
  const auto continues_character = [](char byte) { return (byte & 0xc0) == 0x80; };  // In UTF-8.
  while (kept > 0 && continues_character(name[kept])) --kept;
  line.append(name.substr(0, kept)) += ending;
}

}  // namespace exsa
