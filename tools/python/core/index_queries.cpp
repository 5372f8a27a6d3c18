// Queries about an index itself, and about its single records.

#include "exsa/extensions.h"
#include "exsa/info.h"
#include "exsa/records.h"
#include "exsa/report.h"
#include "queries.h"

namespace exsa::python {
namespace {

Query genomes_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    for (std::uint64_t number = 0; number < context.index.genome_count(); ++number) {
      const GenomeInfo genome = context.reader.genome(number);
      context.call.yield({genome.name, genome.length});
    }
  };
}

Query records_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    IndexReader& reader = context.reader;
    for (std::uint64_t record = 0; record < context.index.record_count(); ++record) {
      context.call.yield({reader.record_name(record), reader.genome_name(reader.genome_of(record)),
                          reader.record_length(record), reader.record_offset(record)});
    }
  };
}

Query info_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    const IndexInfo info = describe_index(context.index);
    context.call.yield({std::uint64_t{info.format_version}, context.index.genome_count(),
                        context.index.record_count(), info.bases, info.positions, info.suffixes,
                        info.bytes});
  };
}

Query verify_query(const Keywords& given) {
  bool is_full = false;
  given.fill("full", is_full);
  return [is_full](const QueryContext& context) {
    verify(context.index, is_full ? Verification::full : Verification::checksums,
           context.resources);
  };
}

Query report_query(const Keywords& given) {
  ReportOptions options;
  given.fill("output", options.output);
  given.fill("k", options.k);
  given.fill("min_length", options.min_length);
  given.fill("reference", options.reference);
  return [options](const QueryContext& context) {
    write_report(context.index, options, context.resources);
  };
}

Query periods_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    const auto add = [&](const Period& period) {
      context.call.yield({context.reader.record_name(period.record), period.unit, period.copies});
    };
    find_periods(context.index, add, context.resources);
  };
}

Query rotations_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    const auto add = [&](const Rotation& rotation) {
      context.call.yield({context.reader.record_name(rotation.record), rotation.offset});
    };
    find_rotations(context.index, add, context.resources);
  };
}

Query lce_query(const Keywords& given) {
  using Place = std::pair<std::string, std::uint64_t>;
  std::vector<Place> places;
  for (const py::handle named : given["places"]) {
    const Keywords place(named.cast<py::dict>());
    place.fill("record", places.emplace_back().first);
    place.fill("position", places.back().second);
  }
  return [places](const QueryContext& context) {
    const auto position_of = [&](const Place& place) {
      return RecordPosition{context.reader.find_record(place.first), place.second};
    };
    std::vector<PositionPair> pairs;
    for (std::size_t at = 0; at < places.size(); at += 2) {
      pairs.push_back({position_of(places[at]), position_of(places[at + 1])});
    }
    const auto add = [&](const Extension& extension) { context.call.yield({extension.length}); };
    find_extensions(context.index, pairs, add, context.resources);
  };
}

}  // namespace

QueryMakers index_queries() {
  return {{"genomes", genomes_query},     {"records", records_query}, {"info", info_query},
          {"verify", verify_query},       {"report", report_query},   {"periods", periods_query},
          {"rotations", rotations_query}, {"lce", lce_query}};
}

}  // namespace exsa::python
