#include "analysis/extensions/pair_table.h"

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// A name may hold what could also separate cells. Only then does the index have to decide; any
/// other unknown name is refused later, with the nearest ones.
Fit place_fit(std::string_view cell, PlaceFinder& places) {
  const auto place = split_place(cell);
  if (!is_one_word(cell)) return place && places.has_record(place->name) ? Fit::well : Fit::no;
  if (!place) return cell.find(':') == cell.npos ? Fit::no : Fit::flawed;
  const bool is_plain = place->name.find_first_of(",;|") == cell.npos;
  return is_plain || places.has_record(place->name) ? Fit::well : Fit::flawed;
}

std::string place_fault(std::string_view cell, PlaceFinder& places) {
  try {
    places.parse(cell);
  } catch (const UsageError& error) {
    return error.what();
  }
  return not_a_place(cell);
}

TableFormat pair_format(PlaceFinder& places) {
  return {.columns = {{{"first", "from", "place", "position", "left", "query"}, true},
                      {{"second", "to", "place", "position", "right", "target"}, true}},
          .fit = [&](std::string_view cell) { return place_fit(cell, places); },
          .fault = [&](std::string_view cell) { return place_fault(cell, places); },
          .expected = "two places, as in chr1:0 chr2:100,",
          .is_in_index =
              [&](std::string_view cell) {
                const auto place = split_place(cell);
                return place && places.has_record(place->name);
              }};
}

/// Whether a position goes on as in chr1:12,000, which could also be 12 and a further column.
bool has_grouped_position(std::string_view line) {
  const auto digits_from = [&](std::size_t at) {
    return std::min(line.find_first_not_of("0123456789", at), line.size()) - at;
  };
  for (std::size_t colon = line.find(':'); colon != line.npos; colon = line.find(':', colon + 1)) {
    const std::size_t digits = digits_from(colon + 1);
    const std::string_view rest = line.substr(colon + 1 + digits);
    if (digits < 1 || digits > 3 || !rest.starts_with(',') || digits_from(colon + digits + 2) != 3)
      continue;
    if (rest.size() == 4 || rest[4] == ',' || is_blank(rest[4])) return true;
  }
  return false;
}

}  // namespace

PairTable::PairTable(const std::filesystem::path& path, InputOptions options, PlaceFinder& places)
    : places_(places), table_(path, std::move(options), pair_format(places)) {}

std::optional<ExtensionQuestion> PairTable::next() {
  if (!table_.next()) return std::nullopt;
  if (has_grouped_position(table_.text())) {
    table_.refuse(
        "a comma here could be within a position or after it; write positions without commas, and "
        "part the columns by tabs");
  }
  try {
    return ExtensionQuestion{.first = places_.position_of(places_.parse(table_[0])),
                             .second = places_.position_of(places_.parse(table_[1]))};
  } catch (const UsageError& error) {
    table_.refuse(error.what());
  }
}

}  // namespace exsa
