#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace exsa {

inline constexpr std::string_view kBlanks = " \t\v\f";
inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";  ///< In UTF-8.

constexpr bool is_blank(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\v' || byte == '\f';
}
constexpr bool is_control(char byte) { return (byte & 0xff) < ' ' || byte == '\x7f'; }

/// The size of the blank, no-break space or byte-order mark that `text` starts with, or zero.
std::size_t leading_blank_size(std::string_view text);
/// Drops blanks and no-break spaces at both ends, and the byte-order mark of a joined file.
std::string_view trimmed(std::string_view text);

bool starts_with_any_case(std::string_view text, std::string_view start);
bool is_utf8(std::string_view text);

/// Spells out control characters, so that the text stays on one line and cannot steer a terminal.
std::string escaped(std::string_view text);
/// A user's text for a message: escaped, shortened and in quotes.
std::string in_quotes(std::string_view text);

}  // namespace exsa
