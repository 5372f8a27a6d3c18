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
constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }
constexpr bool is_ascii_letter(char byte) { return is_upper(byte) || is_lower(byte); }
constexpr char to_lower(char byte) {
  return is_upper(byte) ? static_cast<char>(byte - 'A' + 'a') : byte;
}

// These four also take for a blank what pasted text brings and no editor shows: the no-break space
// of UTF-8 or Latin-1, Unicode's other spaces, and the byte-order mark of a joined file.

/// The size of the blank that `text` starts with, or zero.
std::size_t leading_blank_size(std::string_view text);
/// Where the first blank starts, or the size of the text.
std::size_t find_blank(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string_view trimmed_at_end(std::string_view text);

bool starts_with_any_case(std::string_view text, std::string_view start);
bool is_utf8(std::string_view text);

/// The name with `_` for each blank and control character, for formats that end a name there.
std::string as_one_word(std::string_view name);
bool is_one_word(std::string_view name);

/// Spells out control characters, so that the text stays on one line and cannot steer a terminal.
std::string escaped(std::string_view text);
/// A user's text for a message: escaped, shortened and in quotes.
std::string in_quotes(std::string_view text);
/// The text as one word of a command that the user may paste.
std::string shell_word(std::string_view text);

}  // namespace exsa
