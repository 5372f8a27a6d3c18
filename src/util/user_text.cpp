#include "util/user_text.h"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <bit>

namespace exsa {
namespace {

constexpr char kLatin1NoBreakSpace = '\xa0';

bool is_ascii(char byte) { return (byte & 0x80) == 0; }

/// The size of the UTF-8 space of several bytes that `text` starts with, or zero.
std::size_t wide_blank_size(std::string_view text) {
  if (text.starts_with("\xc2\xa0")) return 2;
  if (text.size() < 3) return 0;
  // U+2000 to U+200B are the spaces of typesetting, and U+202F is the narrow no-break space.
  const bool is_typeset =
      text.starts_with("\xe2\x80") &&
      (((text[2] & 0xff) >= 0x80 && (text[2] & 0xff) <= 0x8b) || text[2] == '\xaf');
  return is_typeset || text.starts_with("\xe3\x80\x80") || text.starts_with(kByteOrderMark) ? 3 : 0;
}

std::size_t trailing_blank_size(std::string_view text) {
  if (text.empty() || is_ascii(text.back())) return !text.empty() && is_blank(text.back());
  for (const std::size_t size : {2, 3}) {
    if (text.size() >= size && wide_blank_size(text.substr(text.size() - size)) == size)
      return size;
  }
  // After another high byte it is the end of a UTF-8 letter, such as "à".
  return text.back() == kLatin1NoBreakSpace &&
         (text.size() == 1 || is_ascii(text[text.size() - 2]));
}

}  // namespace

std::size_t leading_blank_size(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) return !text.empty() && is_blank(text.front());
  return text.front() == kLatin1NoBreakSpace ? 1 : wide_blank_size(text);
}

std::size_t find_blank(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] > ' ' && is_ascii(text[at])) continue;
    const bool is_within_letter =
        text[at] == kLatin1NoBreakSpace && at > 0 && !is_ascii(text[at - 1]);
    if (!is_within_letter && leading_blank_size(text.substr(at)) != 0) return at;
  }
  return text.size();
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t size = leading_blank_size(text)) text.remove_prefix(size);
  return trimmed_at_end(text);
}

std::string_view trimmed_at_end(std::string_view text) {
  while (const std::size_t size = trailing_blank_size(text)) text.remove_suffix(size);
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

std::string as_one_word(std::string_view name) {
  std::string word;
  for (std::size_t end = 0; (end = find_blank(name)) < name.size();) {
    word.append(name.substr(0, end)) += '_';
    name.remove_prefix(end + leading_blank_size(name.substr(end)));
  }
  word += name;
  std::ranges::replace_if(word, is_control, '_');
  return word;
}

bool is_one_word(std::string_view name) {
  return find_blank(name) == name.size() && std::ranges::none_of(name, is_control);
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

std::string shell_word(std::string_view text) {
  const auto is_plain = [](char byte) {
    return is_digit(byte) || is_upper(byte) || is_lower(byte) ||
           std::string_view("/._-+,:=@%").find(byte) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string word = "'";
  for (const char byte : text) word += byte == '\'' ? "'\\''" : std::string(1, byte);
  return word + "'";
}

}  // namespace exsa
