#include "analysis/extensions/place_finder.h"

#include <fmt/format.h>

#include "exsa/error.h"
#include "index/bounds.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {

std::optional<WrittenPlace> split_place(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  const auto position = colon == text.npos ? std::nullopt : parse_number(text.substr(colon + 1));
  if (!position) return std::nullopt;
  return WrittenPlace{.name = text.substr(0, colon), .position = *position};
}

std::string not_a_place(std::string_view text) {
  return fmt::format(
      "{} is not a place; write RECORD:POSITION with a 0-based position, as in chr1:0",
      in_quotes(text));
}

RecordPosition PlaceFinder::parse(std::string_view text) {
  const auto place = split_place(text);
  if (!place) throw UsageError(not_a_place(text));
  if (place->name != name_) {
    record_ = catalog_.find_record(place->name);
    name_ = place->name;
  }
  return {.record = record_, .position = place->position};
}

Position PlaceFinder::position_of(const RecordPosition& place) {
  const Span record = catalog_.record(checked_record(shape_, place.record));
  if (place.position < record.size()) return record.begin + place.position;
  throw UsageError(fmt::format(
      "{}:{} is outside its record{}", catalog_.display_name(place.record), place.position,
      record.size() == 0 ? ", which is empty"
                         : fmt::format("; give a position from 0 to {}", record.size() - 1)));
}

}  // namespace exsa
