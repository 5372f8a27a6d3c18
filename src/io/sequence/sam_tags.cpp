#include "io/sequence/sam_tags.h"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "util/user_text.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kTagHeadBytes = 3;
/// The type of an array's items, and their number.
constexpr std::size_t kArrayHeadBytes = 5;

/// The bytes of a number of this type, or zero if it is no such type.
std::size_t number_bytes(char type) {
  const std::size_t at = "cCsSiIf"sv.find(type);
  return at == std::string_view::npos ? 0 : std::size_t{1} << std::min<std::size_t>(at / 2, 2);
}

/// The bytes of the value with which `rest` starts, or zero if that cannot be told.
std::uint64_t tag_value_bytes(char type, std::string_view rest) {
  if (type == 'A') return 1;
  if (type == 'Z' || type == 'H') return rest.find('\0') + 1;
  if (type != 'B') return number_bytes(type);
  if (rest.size() < kArrayHeadBytes || number_bytes(rest[0]) == 0) return 0;
  std::uint32_t count = 0;
  std::memcpy(&count, &rest[1], sizeof count);
  return kArrayHeadBytes + count * number_bytes(rest[0]);
}

bool is_tag_name(std::string_view name) {
  const auto is_letter = [](char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; };
  return is_letter(name[0]) && (is_letter(name[1]) || (name[1] >= '0' && name[1] <= '9'));
}

template <class Number>
void append_low_bytes(Number number, std::size_t count, std::string& tags) {
  tags.append(reinterpret_cast<const char*>(&number), count);
}

template <class Number>
std::optional<Number> parse_tag_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

/// The types in lower case are signed.
bool fits_tag_type(std::int64_t number, char type) {
  const std::int64_t values = std::int64_t{1} << 8 * number_bytes(type);
  const std::int64_t least = type >= 'a' ? -values / 2 : 0;
  return number >= least && number < least + values;
}

bool parse_typed_number(std::string_view text, char type, std::string& tags) {
  if (type == 'f') {
    const auto real = parse_tag_number<float>(text);
    if (real) append_low_bytes(*real, sizeof(float), tags);
    return real.has_value();
  }
  const auto number = parse_tag_number<std::int64_t>(text);
  if (!number || !fits_tag_type(*number, type)) return false;
  append_low_bytes(*number, number_bytes(type), tags);
  return true;
}

/// Takes a type and its numbers, as in "C,1,2,3".
bool parse_tag_array(std::string_view text, std::string& tags) {
  if (text.empty() || number_bytes(text[0]) == 0) return false;
  const char type = text[0];
  tags += type;
  append_low_bytes(std::ranges::count(text, ','), sizeof(std::uint32_t), tags);
  for (text.remove_prefix(1); text.starts_with(',');) {
    const std::string_view item = text.substr(1, text.find(',', 1) - 1);
    if (!parse_typed_number(item, type, tags)) return false;
    text.remove_prefix(1 + item.size());
  }
  return text.empty();
}

/// May leave a part of the tag behind if it fails.
bool parse_tag_value(std::string_view name, char type, std::string_view value, std::string& tags) {
  if (type == 'i') {
    const auto number = parse_tag_number<std::int64_t>(value);
    if (!number || *number < INT32_MIN || *number > UINT32_MAX) return false;
    append_tag(name, *number, tags);
    return true;
  }
  tags.append(name) += type;
  if (type == 'f') return parse_typed_number(value, type, tags);
  if (type == 'B') return parse_tag_array(value, tags);
  tags += value;
  if (type == 'A') return value.size() == 1;
  tags += '\0';
  return true;
}

}  // namespace

std::string_view take_tag(std::string_view& tags) {
  if (tags.size() <= kTagHeadBytes) return {};
  const std::uint64_t bytes = tag_value_bytes(tags[2], tags.substr(kTagHeadBytes));
  if (bytes == 0 || bytes > tags.size() - kTagHeadBytes) return {};
  const std::string_view tag = tags.substr(0, kTagHeadBytes + bytes);
  tags.remove_prefix(tag.size());
  return tag;
}

std::string_view find_tag(std::string_view tags, std::string_view name) {
  std::string_view tag = take_tag(tags);
  while (!tag.empty() && !tag.starts_with(name)) tag = take_tag(tags);
  return tag;
}

bool is_printable_tag(std::string_view tag) {
  if (!is_tag_name(tag)) return false;
  const char type = tag[2];
  if (type == 'A') return tag.back() > ' ' && tag.back() <= '~';
  const std::string_view text = tag.substr(kTagHeadBytes, tag.size() - kTagHeadBytes - 1);
  if (type == 'H') {
    return text.size() % 2 == 0 && text.find_first_not_of("0123456789ABCDEFabcdef") == text.npos;
  }
  return type != 'Z' || std::ranges::none_of(text, is_control);
}

std::optional<std::string_view> text_of_tag(std::string_view tag) {
  if (tag.empty() || tag[2] != 'Z') return std::nullopt;
  return tag.substr(kTagHeadBytes, tag.size() - kTagHeadBytes - 1);
}

std::optional<std::string_view> bytes_of_tag(std::string_view tag) {
  if (tag.empty() || tag.substr(2, 2) != "BC") return std::nullopt;
  return tag.substr(kTagHeadBytes + kArrayHeadBytes);
}

std::optional<std::int64_t> integer_of_tag(std::string_view tag) {
  if (tag.empty() || tag[2] == 'f' || number_bytes(tag[2]) == 0) return std::nullopt;
  const std::size_t bytes = number_bytes(tag[2]);
  std::int64_t number = 0;
  std::memcpy(&number, &tag[kTagHeadBytes], bytes);
  return fits_tag_type(number, tag[2]) ? number : number - (std::int64_t{1} << 8 * bytes);
}

void append_tag(std::string_view name, std::int64_t number, std::string& tags) {
  number = std::clamp<std::int64_t>(number, INT32_MIN, UINT32_MAX);
  const std::string_view types = number < 0 ? "csi" : "CSI";
  const char type =
      *std::ranges::find_if(types, [&](char one) { return fits_tag_type(number, one); });
  tags.append(name) += type;
  append_low_bytes(number, number_bytes(type), tags);
}

void append_tag(std::string_view name, std::string_view text, std::string& tags) {
  (tags.append(name) += 'Z').append(text) += '\0';
}

void append_byte_array_tag(std::string_view name, std::string_view bytes, std::string& tags) {
  tags.append(name) += "BC";
  append_low_bytes(bytes.size(), sizeof(std::uint32_t), tags);
  tags += bytes;
}

bool starts_as_tag(std::string_view text) {
  return text.size() >= 5 && is_tag_name(text) && text[2] == ':' && text[4] == ':' &&
         "AifZHB"sv.find(text[3]) != std::string_view::npos;
}

bool parse_tag(std::string_view text, std::string& tags) {
  const std::size_t begin = tags.size();
  const bool is_tag = starts_as_tag(text) &&
                      parse_tag_value(text.substr(0, 2), text[3], text.substr(5), tags) &&
                      is_printable_tag(std::string_view(tags).substr(begin));
  if (!is_tag) tags.resize(begin);
  return is_tag;
}

}  // namespace exsa
