#include "formats/genome_columns.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "util/table_names.h"

namespace exsa {
namespace {

/// Calls `visit(text)` for the columns, a few hundred at a time.
template <class Visitor>
void for_each_run_of_columns(std::span<const std::uint64_t> counts, Visitor&& visit) {
  constexpr std::size_t kColumnsAtOnce = 256;
  constexpr std::size_t kMostDigits = 20;
  std::array<char, kColumnsAtOnce*(1 + kMostDigits)> text;
  while (!counts.empty()) {
    const std::span run = counts.first(std::min(counts.size(), kColumnsAtOnce));
    char* next = text.data();
    for (const std::uint64_t count : run) {
      *next++ = '\t';
      if (count < 10) [[likely]] {
        *next++ = static_cast<char>('0' + count);
      } else {
        next = std::to_chars(next, next + kMostDigits, count).ptr;
      }
    }
    visit(std::string_view(text.data(), next));
    counts = counts.subspan(run.size());
  }
}

}  // namespace

void write_genome_header(std::string_view title, IndexReader& reader, Output& output) {
  output.print("#{}", title);
  for (std::uint64_t genome = 0; genome < reader.index().genome_count(); ++genome) {
    output.print("\t{}", as_table_cell(reader.genome_name(genome)));
  }
  output.write("\n");
}

void append_genome_counts(std::span<const std::uint64_t> counts, std::string& row) {
  for_each_run_of_columns(counts, [&](std::string_view text) { row += text; });
}

void write_genome_counts(std::span<const std::uint64_t> counts, Output& output) {
  for_each_run_of_columns(counts, [&](std::string_view text) { output.write(text); });
  output.write("\n");
}

}  // namespace exsa
