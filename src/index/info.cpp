#include "index/info.h"

#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>

#include "index/catalog.h"

namespace exsa {
namespace {

using Row = nlohmann::ordered_json;

/// Rows with the same columns, made on demand.
struct Table {
  std::string_view name;
  std::uint64_t row_count;
  std::function<Row(std::uint64_t)> row;
};

double to_milliseconds(double seconds) { return std::round(seconds * 1000) / 1000; }

Row summary_of(const Manifest& manifest) {
  const IndexShape& shape = manifest.shape;
  const PhaseReport total = manifest.build.total();
  return {{"format_version", kFormatVersion},
          {"alphabet", alphabet_name(shape.alphabet)},
          {"both_strands", shape.both_strands},
          {"genome_per_record", shape.genome_per_record},
          {"genome_count", shape.genome_count()},
          {"record_count", shape.record_count},
          {"bases", shape.forward_length() - shape.record_count},
          {"positions", shape.text_length},
          {"suffixes", shape.suffix_count},
          {"index_bytes", manifest.total_bytes()},
          {"built_by", manifest.build.version},
          {"algorithm", manifest.build.algorithm},
          {"memory", manifest.build.memory},
          {"threads", manifest.build.threads},
          {"build_seconds", to_milliseconds(total.seconds)},
          {"bytes_read", total.bytes_read},
          {"bytes_written", total.bytes_written},
          {"peak_scratch_bytes", manifest.build.peak_scratch}};
}

std::vector<Table> tables_of(const Manifest& manifest, Catalog& catalog) {
  const auto phase = [&](std::uint64_t row) -> Row {
    const PhaseReport& report = manifest.build.phases[row];
    return {{"phase", report.name},
            {"seconds", to_milliseconds(report.seconds)},
            {"bytes_read", report.bytes_read},
            {"bytes_written", report.bytes_written}};
  };
  const auto file = [&](std::uint64_t row) -> Row {
    return {{"file", kPartNames.at(row)}, {"bytes", manifest.parts.at(row).bytes}};
  };
  const auto genome = [&](std::uint64_t row) -> Row {
    const Span records = catalog.genome_records(row);
    const Span positions{catalog.record(records.begin).begin, catalog.record(records.end - 1).end};
    return {{"genome", catalog.genome_name(row)},
            {"records", records.size()},
            {"length", positions.size() + 1 - records.size()}};
  };
  const auto record = [&](std::uint64_t row) -> Row {
    return {{"record", catalog.record_name(row)},
            {"genome", catalog.genome_name(catalog.genome_of(row))},
            {"length", catalog.record(row).size()},
            {"offset", catalog.record(row).begin}};
  };
  return {{"phases", manifest.build.phases.size(), phase},
          {"files", manifest.stored_parts().size(), file},
          {"genomes", manifest.shape.genome_count(), genome},
          {"records", manifest.shape.record_count, record}};
}

std::string as_cell(const Row& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// JSON must be UTF-8, and a name need not be.
std::string as_json(const Row& value) {
  return value.dump(-1, ' ', false, Row::error_handler_t::replace);
}

}  // namespace

void write_info(const StoredIndex& index, Workspace& workspace, Output& output) {
  output.write("#property\tvalue\n");
  const Row summary = summary_of(index.manifest());
  for (const auto& field : summary.items()) {
    output.print("{}\t{}\n", field.key(), as_cell(field.value()));
  }
  Catalog catalog(index, workspace.memory());
  for (const Table& table : tables_of(index.manifest(), catalog)) {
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

void write_info_json(const StoredIndex& index, Workspace& workspace, Output& output) {
  char separator = '{';
  const Row summary = summary_of(index.manifest());
  for (const auto& field : summary.items()) {
    output.print("{}\n  \"{}\": {}", std::exchange(separator, ','), field.key(),
                 as_json(field.value()));
  }
  Catalog catalog(index, workspace.memory());
  for (const Table& table : tables_of(index.manifest(), catalog)) {
    output.print(",\n  \"{}\": [", table.name);
    for (std::uint64_t number = 0; number < table.row_count; ++number) {
      output.print("{}\n    {}", number == 0 ? "" : ",", as_json(table.row(number)));
    }
    output.write("\n  ]");
  }
  output.write("\n}\n");
}

}  // namespace exsa
