#include "util/user_text.h"

#include <fmt/format.h>
#include <strings.h>

#include <bit>

namespace exsa {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

}  // namespace

std::size_t leading_blank_size(std::string_view text) {
  if (!text.empty() && is_blank(text.front())) return 1;
  if (text.starts_with(kNoBreakSpace)) return kNoBreakSpace.size();
  return text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t size = leading_blank_size(text)) text.remove_prefix(size);
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

bool starts_with_any_case(std::string_view text, std::string_view start) {
  return text.size() >= start.size() && ::strncasecmp(text.data(), start.data(), start.size()) == 0;
}

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const int size = std::countl_one(static_cast<unsigned char>(text[at++]));
    if (size == 1 || size > 4) return false;
    for (int more = size - 1; more > 0; --more, ++at) {
      if (at == text.size() || (text[at] & 0xc0) != 0x80) return false;
    }
  }
  return true;
}

std::string escaped(std::string_view text) {
  std::string shown;
  for (const char byte : text) {
    shown += is_control(byte) ? fmt::format("\\x{:02x}", byte & 0xff) : std::string(1, byte);
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  return fmt::format("'{}{}'", escaped(text.substr(0, kLongest)),
                     text.size() > kLongest ? "..." : "");
}

}  // namespace exsa
