#include <fmt/format.h>

#include <array>
#include <utility>

#include "commands.h"
#include "exsa/arrays.h"
#include "formats/dump_writer.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

IndexArray array_named(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, IndexArray>, 6> kArrays{
      {{"sa", IndexArray::sa},
       {"lcp", IndexArray::lcp},
       {"isa", IndexArray::isa},
       {"bwt", IndexArray::bwt},
       {"child", IndexArray::child},
       {"text", IndexArray::text}}};
  std::string known;
  for (const auto& [array_name, array] : kArrays) {
    if (array_name == name) return array;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", array_name);
  }
  throw UsageError(fmt::format("there is no array '{}'; give one of {}", name, known));
}

ArrayOptions parse_range(IndexArray array, std::string_view text, std::uint64_t size) {
  if (const std::size_t colon = text.find(':'); colon != text.npos) {
    const auto begin = colon == 0 ? 0 : parse_number(text.substr(0, colon));
    const auto end = colon + 1 == text.size() ? size : parse_number(text.substr(colon + 1));
    if (begin && end && *begin <= *end && *end <= size)
      return {.array = array, .begin = *begin, .end = end};
  }
  throw UsageError(
      fmt::format("--range cannot be '{}'; give A:B with 0 <= A <= B <= {}", text, size));
}

void run_dump(const Arguments& arguments) {
  const IndexArray array = array_named(arguments.operands()[1]);
  const auto format = arguments.choice<DumpFormat>("format", {"text", "u32", "u40", "u64"});
  const Index index(arguments.operands()[0]);
  const ArrayOptions options =
      parse_range(array, arguments.text("range").value_or(":"), array_size(index, array));
  Output output(arguments.output());
  DumpWriter writer(array, format, output);
  visit_array(
      index, options, [&](const ArrayBlock& block) { writer.write(block); }, arguments.resources());
  output.commit();
}

}  // namespace

Command dump_command() {
  return {.name = "dump",
          .summary = "Print one of the index's arrays",
          .operands = "INDEX sa|lcp|isa|bwt|child|text",
          .least_operands = 2,
          .most_operands = 2,
          .description =
              "Prints an array, one value a line or as little-endian integers. In text and bwt,\n"
              "a separator is $, or 0 in binary. In isa, a break is -1, or all ones.",
          .example = "exsa dump genome.exsa sa --range 1000:1010",
          .options = {{"format", "FORMAT", "text (default), u32, u40 or u64"},
                      {"range", "A:B", "only the entries from A up to, but without, B"},
                      kOutputOption},
          .run = run_dump};
}

}  // namespace exsa::cli
