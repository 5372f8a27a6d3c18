#include "formats/sam/read_group.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <vector>

#include "exsa/error.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr Setting kReadGroupSetting{.field = "read_group", .flag = "--read-group"};
constexpr std::array<std::string_view, 14> kStandardFields{
    "ID", "BC", "CN", "DS", "DT", "FO", "KS", "LB", "PG", "PI", "PL", "PM", "PU", "SM"};

bool starts_as_field(std::string_view text) {
  return text.size() >= 3 && std::isalpha(text[0] & 0xff) != 0 &&
         std::isalnum(text[1] & 0xff) != 0 && text[2] == ':';
}

bool starts_as_standard_field(std::string_view text) {
  return starts_as_field(text) && std::ranges::count(kStandardFields, text.substr(0, 2)) > 0;
}

/// Also holds for near misses, such as "sm:b" and "ID=a", which must not become an ID.
bool is_meant_as_fields(std::string_view text) {
  const auto starts_with_name = [&](std::string_view name) {
    return starts_with_any_case(text, name) && text.find_first_of(":=") == 2;
  };
  return text.starts_with("@RG") || text.find('\t') != text.npos ||
         std::ranges::any_of(kStandardFields, starts_with_name);
}

/// A value may hold blanks, so only one that a field's name follows ends it.
std::vector<std::string_view> split_fields(std::string_view text) {
  const bool has_tabs = text.find('\t') != text.npos;
  std::vector<std::string_view> fields;
  std::size_t begin = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at + 1);
    const bool is_in_description = has_tabs && text.substr(begin).starts_with("DS:");
    const bool is_before_field = text[at] == ' ' && !has_tabs
                                     ? starts_as_field(rest)
                                     : (text[at] == ' ' || text[at] == ',' || text[at] == ';') &&
                                           !is_in_description && starts_as_standard_field(rest);
    if (text[at] != '\t' && !is_before_field) continue;
    const std::string_view field = text.substr(begin, at - begin);
    fields.push_back(is_before_field ? field.substr(0, field.find_last_not_of(" ,;") + 1) : field);
    begin = at + 1;
  }
  fields.push_back(text.substr(begin));
  return fields;
}

/// Whether it holds a further field: a shell turns an unquoted ID:a\tSM:b into ID:atSM:b.
bool hides_a_field(std::string_view id) {
  for (std::size_t at = 0; at < id.size(); ++at) {
    if (id[at] == 't' && starts_as_standard_field(id.substr(at + 1))) return true;
  }
  return false;
}

}  // namespace

ReadGroup parse_read_group(const std::string& given) {
  std::string text = given;
  for (std::size_t at = 0; (at = text.find("\\t", at)) != text.npos;) text.erase(at, 1)[at] = '\t';
  if (!is_meant_as_fields(text) && split_fields(text).size() == 1) {
    text = fmt::format("ID:{0}\tSM:{0}", text);
  }
  std::vector<std::string_view> fields = split_fields(text);
  if (fields.front() == "@RG") fields.erase(fields.begin());

  ReadGroup group{.line = fmt::format("@RG\t{}", fmt::join(fields, "\t"))};
  std::set<std::string_view> names;
  bool is_valid = true;
  for (const std::string_view field : fields) {
    is_valid &= starts_as_field(field) && field.size() > 3 &&
                std::ranges::none_of(field, is_control) && names.insert(field.substr(0, 2)).second;
    if (field.starts_with("ID:")) group.id = field.substr(3);
  }
  if (is_valid && !group.id.empty() && !hides_a_field(group.id)) return group;
  throw UsageError(fmt::format(
      "{} cannot be {}; give one word, or fields with an ID, as in 'ID:lane1 SM:sample'",
      kReadGroupSetting.name(), in_quotes(given)));
}

}  // namespace exsa
