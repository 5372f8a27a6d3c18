#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "exsa/error.h"
#include "exsa/records.h"
#include "extmem/memory_share.h"
#include "index/catalog.h"
#include "index/reader_memory.h"
#include "io/table/bed_reader.h"
#include "text/region.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::string_view kRegionPhase = "extract";
/// Of the free memory, for finding records by name.
constexpr MemoryShare kRegionCatalogShare{3, 4};

/// What `samtools faidx --reverse-complement` adds to a name.
std::string with_strand(std::string name, bool reverse) {
  if (reverse) name += "/rc";
  return name;
}

RecordRegion find_written_region(const std::string& written, bool reverse, Catalog& catalog,
                                 Monitor& monitor) {
  const Region region = parse_region(
      written, [&](std::string_view name) { return catalog.lookup_record(name).has_value(); });
  const std::uint64_t record = catalog.find_record(region.name);
  const std::uint64_t length = catalog.record(record).size();
  if (region.begin > 0 && region.begin >= length) {
    throw UsageError(fmt::format(
        "{} starts past the end of {}{}", written, region.name,
        length == 0 ? ", which is empty" : fmt::format("; give a start from 1 to {}", length)));
  }
  if (region.end != kAllOnes && region.end > length) {
    monitor.warning(fmt::format("{} is cut at {}, the end of the record", written, length));
  }
  std::string header = written;
  if (!is_one_word(region.name)) {
    header.replace(header.find(region.name), region.name.size(), catalog.one_word_name(record));
  }
  return {.name = with_strand(header, reverse),
          .record = record,
          .start = region.begin,
          .end = std::min(region.end, length),
          .reverse = reverse};
}

RecordRegion find_bed_region(const BedRow& row, bool reverse, Catalog& catalog,
                             TableReader& table) {
  std::uint64_t record = 0;
  try {
    record = catalog.find_record(row.name);
  } catch (const UsageError& error) {
    table.refuse(error.what());
  }
  const std::uint64_t length = catalog.record(record).size();
  if (row.start >= length && row.end > length) {
    table.refuse(
        fmt::format("the region starts past the end of {}, which has {} positions; check that the "
                    "file is for this assembly",
                    row.name, length));
  }
  if (row.end > length) table.warn_once("a region that runs past its record's end is cut there");
  const std::string name =
      is_one_word(row.name) ? std::string(row.name) : catalog.one_word_name(record);
  return {.name = with_strand(fmt::format("{}:{}-{}", name, row.start + 1, row.end), reverse),
          .record = record,
          .start = row.start,
          .end = std::min(row.end, length),
          .reverse = reverse};
}

}  // namespace

void find_regions(const Index& index, const RegionOptions& options,
                  const std::function<void(const RecordRegion&)>& visit,
                  const Resources& resources) {
  constexpr Setting kReverse{.field = "options.reverse", .flag = "--reverse"};
  if (options.reverse && index.alphabet() != Alphabet::dna) {
    throw UsageError(
        fmt::format("only DNA has a reverse complement, and this index is of {}; drop {}",
                    alphabet_name(index.alphabet()), kReverse.name()));
  }
  Workspace workspace(resources);
  Monitor& monitor = workspace.monitor();
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  const MemoryLease decoder(workspace.memory(), decoder_share_of(workspace.memory_limit()));
  Catalog catalog(index.stored(), workspace.memory(),
                  kRegionCatalogShare.of(workspace.memory().available()));

  std::vector<RecordRegion> regions;
  regions.reserve(options.regions.size());
  for (const std::string& written : options.regions) {
    regions.push_back(find_written_region(written, options.reverse, catalog, monitor));
  }
  for (std::size_t at = 0; at < regions.size(); ++at) {
    monitor.report(kRegionPhase, options.bed.empty() ? share(at, regions.size()) : kUnknownShare);
    visit(regions[at]);
  }
  if (!options.bed.empty()) {
    BedReader bed(options.bed, {.warn = [&](const std::string& oddity) { monitor.warning(oddity); },
                                .decoder_memory = decoder.bytes()});
    while (const auto row = bed.next()) {
      monitor.report(kRegionPhase, kUnknownShare);
      if (row->reverse && index.alphabet() != Alphabet::dna) {
        bed.table().refuse("only DNA has a reverse strand; keep only the first three columns");
      }
      visit(find_bed_region(*row, options.reverse != row->reverse, catalog, bed.table()));
    }
  }
  monitor.report(kRegionPhase, 1);
}

}  // namespace exsa
