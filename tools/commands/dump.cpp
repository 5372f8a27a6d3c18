#include "index/dump.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/derived_arrays.h"
#include "commands.h"
#include "exsa/index.h"
#include "search/child_table.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

struct Array {
  std::string_view name;
  std::uint64_t IndexShape::*size;
  void (*dump)(const StoredIndex&, Span, Workspace&, ValueWriter&);
};

constexpr std::array kArrays{
    Array{"sa", &IndexShape::suffix_count, dump_sa},
    Array{"lcp", &IndexShape::suffix_count, dump_lcp},
    Array{"isa", &IndexShape::text_length, dump_isa},
    Array{"bwt", &IndexShape::suffix_count, dump_bwt},
    Array{"child", &IndexShape::suffix_count, dump_child},
    Array{"text", &IndexShape::text_length, dump_text},
};

const Array& array_named(std::string_view name) {
  std::string known;
  for (const Array& array : kArrays) {
    if (array.name == name) return array;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", array.name);
  }
  throw UsageError(fmt::format("there is no array '{}'; give one of {}", name, known));
}

Span parse_range(std::string_view text, std::uint64_t size) {
  if (const std::size_t colon = text.find(':'); colon != text.npos) {
    const auto begin = colon == 0 ? 0 : parse_number(text.substr(0, colon));
    const auto end = colon + 1 == text.size() ? size : parse_number(text.substr(colon + 1));
    if (begin && end && *begin <= *end && *end <= size) return {*begin, *end};
  }
  throw UsageError(
      fmt::format("--range cannot be '{}'; give A:B with 0 <= A <= B <= {}", text, size));
}

void run_dump(const Arguments& arguments) {
  const Array& array = array_named(arguments.operands()[1]);
  const auto format = arguments.choice<DumpFormat>("format", {"text", "u32", "u40", "u64"});
  const Index index(arguments.operands()[0]);
  const Span range =
      parse_range(arguments.text("range").value_or(":"), index.stored().shape().*array.size);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  ValueWriter writer(output, format);
  array.dump(index.stored(), range, workspace, writer);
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
