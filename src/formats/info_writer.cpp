#include "formats/info_writer.h"

#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>

#include "util/letter_codes.h"
#include "util/table_names.h"

namespace exsa {
namespace {

using Row = nlohmann::ordered_json;

/// Rows with the same columns, made on demand.
struct Table {
  std::string_view name;
  std::uint64_t row_count;
  std::function<Row(std::uint64_t)> row;
};

double to_thousandths(double value) { return std::round(value * 1000) / 1000; }

Row summary_of(const IndexInfo& info, const Index& index) {
  return {{"format_version", info.format_version},
          {"alphabet", alphabet_name(index.alphabet())},
          {"both_strands", index.both_strands()},
          {"genome_per_record", info.genome_per_record},
          {"genome_count", index.genome_count()},
          {"record_count", index.record_count()},
          {"bases", info.bases},
          {"positions", info.positions},
          {"suffixes", info.suffixes},
          {"index_bytes", info.bytes},
          {"built_by", info.build.version},
          {"algorithm", info.build.algorithm},
          {"memory", info.build.memory},
          {"threads", info.build.threads},
          {"build_seconds", to_thousandths(info.build.total.seconds)},
          {"bytes_read", info.build.total.bytes_read},
          {"bytes_written", info.build.total.bytes_written},
          {"peak_scratch_bytes", info.build.peak_scratch_bytes},
          {"scratch_bytes_moved", info.build.scratch_bytes_moved},
          {"stxxl_share", to_thousandths(info.build.stxxl_share)}};
}

std::vector<Table> tables_of(const IndexInfo& info, IndexReader& reader) {
  const auto phase = [&](std::uint64_t row) -> Row {
    const BuildCost& cost = info.build.phases[row];
    return {{"phase", cost.phase},
            {"seconds", to_thousandths(cost.seconds)},
            {"bytes_read", cost.bytes_read},
            {"bytes_written", cost.bytes_written}};
  };
  const auto file = [&](std::uint64_t row) -> Row {
    return {{"file", info.files[row].name}, {"bytes", info.files[row].bytes}};
  };
  const auto genome = [&](std::uint64_t row) -> Row {
    const GenomeInfo facts = reader.genome(row);
    return {{"genome", facts.name}, {"records", facts.record_count}, {"length", facts.length}};
  };
  const auto record = [&](std::uint64_t row) -> Row {
    return {{"record", reader.bare_record_name(row)},
            {"genome", reader.genome_name(reader.genome_of(row))},
            {"length", reader.record_length(row)},
            {"offset", reader.record_offset(row)}};
  };
  return {{"phases", info.build.phases.size(), phase},
          {"files", info.files.size(), file},
          {"genomes", reader.index().genome_count(), genome},
          {"records", reader.index().record_count(), record}};
}

std::string as_cell(const Row& value) {
  return value.is_string() ? as_table_cell(value.get<std::string>()) : value.dump();
}

/// JSON must be UTF-8, and a name need not be.
std::string as_json(const Row& value) {
  return value.dump(-1, ' ', false, Row::error_handler_t::replace);
}

}  // namespace

void write_info(const IndexInfo& info, IndexReader& reader, Output& output) {
  output.write("#property\tvalue\n");
  const Row summary = summary_of(info, reader.index());
  for (const auto& field : summary.items()) {
    output.print("{}\t{}\n", field.key(), as_cell(field.value()));
  }
  for (const Table& table : tables_of(info, reader)) {
    for (std::uint64_t number = 0; number < table.row_count; ++number) {
      const Row row = table.row(number);
      std::string header;
      std::string line;
      for (const auto& field : row.items()) {
        if (number == 0) header += '\t' + field.key();
        line += '\t' + as_cell(field.value());
      }
      if (number == 0) output.print("\n#{}\n", header.substr(1));
      output.print("{}\n", line.substr(1));
    }
  }
}

void write_info_json(const IndexInfo& info, IndexReader& reader, Output& output) {
  char separator = '{';
  const Row summary = summary_of(info, reader.index());
  for (const auto& field : summary.items()) {
    output.print("{}\n  \"{}\": {}", std::exchange(separator, ','), field.key(),
                 as_json(field.value()));
  }
  for (const Table& table : tables_of(info, reader)) {
    output.print(",\n  \"{}\": [", table.name);
    for (std::uint64_t number = 0; number < table.row_count; ++number) {
      output.print("{}\n    {}", number == 0 ? "" : ",", as_json(table.row(number)));
    }
    output.write("\n  ]");
  }
  output.write("\n}\n");
}

}  // namespace exsa
