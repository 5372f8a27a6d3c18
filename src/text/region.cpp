#include "text/region.h"

#include <fmt/format.h>

#include <optional>

#include "exsa/error.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

std::optional<std::uint64_t> parse_bound(std::string_view text, std::uint64_t if_absent) {
  if (text.empty()) return if_absent;
  std::string digits(text);
  std::erase(digits, ',');
  return parse_number(digits);
}

Region with_range(std::string_view text, std::string_view name, std::string_view range) {
  const std::size_t dash = range.find('-');
  const auto first = parse_bound(range.substr(0, dash), 1);
  const auto last = parse_bound(dash == range.npos ? "" : range.substr(dash + 1), kAllOnes);
  if (!first || !last || *first == 0 || *last < *first) {
    throw UsageError(fmt::format(
        "{} is not a region; write NAME:FROM-TO with 1 <= FROM <= TO, as in chr1:101-200",
        in_quotes(text)));
  }
  return {.name = std::string(name), .begin = *first - 1, .end = *last};
}

}  // namespace

Region parse_region(std::string_view text, const std::function<bool(std::string_view)>& is_record) {
  if (is_record(text)) return {.name = std::string(text)};
  if (const std::size_t close = text.rfind('}'); text.starts_with('{') && close != text.npos) {
    const std::string_view name = text.substr(1, close - 1);
    const std::string_view rest = text.substr(close + 1);
    if (rest.empty()) return {.name = std::string(name)};
    if (rest.starts_with(':')) return with_range(text, name, rest.substr(1));
  }
  const std::size_t colon = text.rfind(':');
  if (colon == text.npos) return {.name = std::string(text)};
  return with_range(text, text.substr(0, colon), text.substr(colon + 1));
}

}  // namespace exsa
