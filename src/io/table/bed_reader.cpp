#include "io/table/bed_reader.h"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "io/lines/foreign_file.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

enum BedColumn : std::uint8_t { kBedRecord, kBedStart, kBedEnd, kBedLabel, kBedScore, kBedStrand };

/// R writes 15000000 as 1.5e+07, and only where that is exact. A spreadsheet's 1.5E+07 is rounded.
std::optional<std::uint64_t> parse_power_of_ten(std::string_view mantissa, std::string_view power) {
  constexpr std::uint64_t kMostPower = 18;  // A greater power of ten overflows.
  const auto exponent = parse_number(power);
  std::string digits(mantissa);
  if (digits.find('.') == 1) digits.erase(1, 1);
  if (!exponent || *exponent > kMostPower || digits.empty() || digits.size() > *exponent + 1 ||
      (digits.size() > 1 && mantissa[1] != '.')) {
    return std::nullopt;
  }
  digits.resize(*exponent + 1, '0');
  return parse_number(digits);
}

/// A whole number, also as 1,000, as pandas's 1000.0 or as R's 1e+03.
std::optional<std::uint64_t> parse_coordinate(std::string_view cell) {
  if (cell.ends_with(".0")) return parse_number(cell.substr(0, cell.size() - 2));
  if (const std::size_t mark = cell.find("e+"); mark != cell.npos) {
    return parse_power_of_ten(cell.substr(0, mark), cell.substr(mark + 2));
  }
  if (cell.find(',') == cell.npos) return parse_number(cell);
  std::string digits;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const bool is_place_of_comma = at > 0 && (cell.size() - at) % 4 == 0;
    if (is_place_of_comma != (cell[at] == ',')) return std::nullopt;
    if (!is_place_of_comma) digits += cell[at];
  }
  return parse_number(digits);
}

Fit coordinate_fit(std::string_view cell) {
  if (parse_coordinate(cell)) return Fit::well;
  const bool is_numeric = cell.find_first_not_of("0123456789.,+-eE") == cell.npos &&
                          cell.find_first_of("0123456789") != cell.npos;
  return is_numeric ? Fit::flawed : Fit::no;
}

TableFormat bed_format(TableFormat::CellTest has_record) {
  return {.columns = {{{"chrom", "chr", "chromosome", "record", "contig", "seqname", "sequence"}},
                      {{"start", "chromstart", "begin", "from"}, true},
                      {{"end", "chromend", "stop", "to"}, true},
                      {{"name"}},
                      {{"score"}},
                      {{"strand"}}},
          .fit = coordinate_fit,
          .fault =
              [](std::string_view cell) {
                return fmt::format(
                    "{} is not a position; give the start and the end in whole digits, as in chr1 "
                    "100 200",
                    in_quotes(cell));
              },
          .expected = "a record, a 0-based start and an end, as in chr1 100 200,",
          .has_fixed_order = true,
          .comment_marks = {"#", "\"# ", "```", "track ", "browser "},
          .is_in_index = std::move(has_record)};
}

TextInput open_bed(const std::filesystem::path& path, InputOptions options) {
  TextInput input(InputFile(path), std::move(options));
  if (!is_empty_file(input)) refuse_foreign_file(input);
  return input;
}

}  // namespace

BedReader::BedReader(const std::filesystem::path& path, InputOptions options,
                     TableFormat::CellTest has_record)
    : table_(open_bed(path, std::move(options)), bed_format(std::move(has_record))) {}

std::optional<BedRow> BedReader::next() {
  if (!table_.next()) return std::nullopt;
  const std::string_view strand = table_[kBedStrand];
  const BedRow row{.name = table_[kBedRecord],
                   .start = parse_coordinate(table_[kBedStart]).value_or(0),
                   .end = parse_coordinate(table_[kBedEnd]).value_or(0),
                   .reverse = strand == "-"};
  if (row.start > row.end) {
    table_.refuse(
        fmt::format("the start, {}, is after the end, {}; put the smaller first, and mark the "
                    "reverse strand by - in column 6",
                    row.start, row.end));
  }
  if (!strand.empty() && strand != "+" && strand != "-" && strand != ".") {
    table_.refuse(fmt::format(
        "{} is not a strand; give +, - or . in column 6, or keep only the first three columns",
        in_quotes(strand)));
  }
  return row;
}

}  // namespace exsa
