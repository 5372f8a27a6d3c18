#include "search/reads/read_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "util/user_text.h"

namespace exsa {

std::optional<std::string> read_name_fault(std::string_view name) {
  if (name.size() > kLongestReadName) {
    return fmt::format("the name has {} characters, and SAM allows {}", name.size(),
                       kLongestReadName);
  }
  const auto is_forbidden = [](char character) {
    return static_cast<std::uint8_t>(character - '!') > '~' - '!' || character == '@';
  };
  // Every read passes here, on one thread, and this loop compiles to vector code.
  std::uint8_t faults = 0;
  for (const char character : name) faults |= static_cast<std::uint8_t>(is_forbidden(character));
  if (faults == 0) return std::nullopt;
  const char character = *std::ranges::find_if(name, is_forbidden);
  if (static_cast<unsigned char>(character) > '~') return "SAM allows only ASCII in a name";
  return fmt::format("SAM allows no {} in a name", in_quotes({&character, 1}));
}

std::string_view without_mate_number(std::string_view name) {
  const bool is_numbered = name.size() > 2 && (name.ends_with("/1") || name.ends_with("/2"));
  return name.substr(0, name.size() - (is_numbered ? 2 : 0));
}

bool are_names_of_mates(std::string_view first, std::string_view second) {
  if (without_mate_number(first) == without_mate_number(second)) return true;
  // A second mate has the number 3 if an index read was sequenced between the two.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kMarks{{{"1", "2"},
                                                                                 {"1", "3"},
                                                                                 {"R1", "R2"},
                                                                                 {"R1", "R3"},
                                                                                 {"f", "r"},
                                                                                 {"F", "R"},
                                                                                 {"F3", "R3"},
                                                                                 {"fwd", "rev"}}};
  const std::size_t mark = first.find_last_of("./_:-") + 1;
  if (mark < 2 || !second.starts_with(first.substr(0, mark))) return false;
  const std::pair marks(first.substr(mark), second.substr(mark));
  return std::ranges::any_of(kMarks, [&](const auto& known) {
    return marks == known || marks == std::pair(known.second, known.first);
  });
}

}  // namespace exsa
