#include "report/page/markup.h"

#include <fmt/format.h>

#include <algorithm>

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

/// A UTF-8 character's whole width is counted at its first byte.
double width_of(char byte) {
  constexpr std::string_view kWide = "MWmw@%";
  if ((byte & 0xc0) == 0x80) return 0;
  if ((byte & 0xe0) == 0xe0 || kWide.find(byte) != kWide.npos) return 1.6;
  return byte >= 'A' && byte <= 'Z' ? 1.2 : 1;
}

double width_of_text(std::string_view utf8) {
  double width = 0;
  for (const char byte : utf8) width += width_of(byte);
  return width;
}

/// The first byte at which the width so far passes `width`. It starts a character.
std::size_t byte_at_width(std::string_view utf8, double width) {
  std::size_t at = 0;
  while (at < utf8.size() && (width -= width_of(utf8[at])) >= 0) ++at;
  return at;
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

std::string shortened(std::string_view name, double room) {
  std::string text = printable(name);
  if (const double width = width_of_text(text); width > room) {
    const double half = (room - 1) / 2;
    const std::size_t head_end = byte_at_width(text, half);
    text.replace(head_end, byte_at_width(text, width - half) - head_end, "…");
  }
  return markup(text);
}

double shown_width(std::string_view name, double room) {
  return std::min(width_of_text(printable(name)), room);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

}  // namespace exsa
