#include "report/page/markup.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

std::string printable(std::string_view text) {
  if (is_utf8(text)) return escaped(text);
  std::string ascii;
  for (const char byte : escaped(text)) {
    ascii += (byte & 0x80) != 0 ? fmt::format("\\x{:02x}", byte & 0xff) : std::string(1, byte);
  }
  return ascii;
}

std::vector<std::size_t> character_starts(std::string_view utf8) {
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < utf8.size(); ++at) {
    if ((utf8[at] & 0xc0) != 0x80) starts.push_back(at);
  }
  return starts;
}

}  // namespace

std::string markup(std::string_view text) {
  constexpr std::string_view kSpecial = "&<>\"'";
  std::string safe;
  for (const char byte : printable(text)) {
    safe +=
        kSpecial.find(byte) == kSpecial.npos ? std::string(1, byte) : fmt::format("&#{};", +byte);
  }
  return safe;
}

std::string shortened(std::string_view name, std::size_t most_characters) {
  std::string text = printable(name);
  if (const auto starts = character_starts(text); starts.size() > most_characters) {
    const std::size_t head_end = starts[most_characters / 2];
    text.replace(head_end, starts[starts.size() - (most_characters - 1) / 2] - head_end, "…");
  }
  return markup(text);
}

std::size_t shown_size(std::string_view name, std::size_t most_characters) {
  return std::min(character_starts(printable(name)).size(), most_characters);
}

std::string rounded(double value) {
  constexpr std::array kPrefixes{"", "k", "M", "G", "T"};
  std::size_t power = 0;
  for (; value >= 999.5 && power + 1 < kPrefixes.size(); ++power) value /= 1000;
  return fmt::format("{:.{}g}{}", value, value >= 99.5 ? 3 : 2, kPrefixes[power]);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

}  // namespace exsa
