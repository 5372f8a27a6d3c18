#include "construct/pack/record_names.h"

#include <fmt/format.h>

#include <string>

#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/catalog.h"
#include "io/file/input_file.h"
#include "util/pacer.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

// With these, an origin takes two words.
constexpr unsigned kOriginHashBits = 56;
constexpr unsigned kOriginFileBits = 28;
constexpr unsigned kOriginLineBits = 44;
constexpr Setting kRenameSetting{.field = "BuildOptions::rename_duplicates",
                                 .flag = "--rename-duplicates"};

std::uint64_t hash_of_origin(std::string_view source, std::string_view name) {
  return checksum(std::as_bytes(std::span(name)), hash_name(source)) >> (64 - kOriginHashBits);
}

struct HashedRecord {
  std::uint64_t hash;
  std::uint64_t record;
};

}  // namespace

RecordOrigins::RecordOrigins(const std::vector<GenomeFile>& files, Workspace& workspace)
    : files_(files), origins_(workspace, {kOriginHashBits, kOriginFileBits, kOriginLineBits}) {}

void RecordOrigins::add(std::string_view source, std::string_view name, std::size_t file,
                        std::uint64_t line) {
  origins_.push({hash_of_origin(source, name), file, line & low_bits(kOriginLineBits)});
}

void RecordOrigins::refuse_repeat(std::string_view source, std::string_view name) const {
  const std::uint64_t hash = hash_of_origin(source, name);
  std::vector<Origin> found;
  for (Spool<Origin>::Reader origin(origins_); !origin.empty() && found.size() < 2; ++origin) {
    if (origin->hash == hash) found.push_back(*origin);
  }
  const Origin& first = found.at(0);
  const Origin& second = found.at(1);
  throw InputError(fmt::format(
      "{}:{}: the record name {} is already used on line {}{}; make the first word of each header "
      "unique, or number the repeats with {}",
      input_label(files_[second.file].path), second.line, in_quotes(name), first.line,
      first.file == second.file ? "" : " of " + input_label(files_[first.file].path),
      kRenameSetting.name()));
}

std::optional<NamesakeRecords> write_name_hashes(const StoredIndex& draft,
                                                 const RecordOrigins& origins, Workspace& workspace,
                                                 const Progress& progress) {
  constexpr unsigned kHashBits = 52;  // The table has the first 32, and the rest spare comparisons.
  MemoryBudget& budget = workspace.memory();
  Catalog catalog(draft, budget);
  Sorter<HashedRecord> records(
      workspace, MemoryPlan(workspace, {{"the hashes", 1}, {"the tables", 1}}).first(),
      {kHashBits, 32});
  Pacer pacer(progress, {0, draft.shape().record_count});
  for (std::uint64_t record = 0; record < draft.shape().record_count; ++record) {
    records.push({hash_name(catalog.record_name(record)) >> (64 - kHashBits), record});
    pacer.reach(record);
  }

  File file = File::create(part_path(draft.directory(), Part::record_hashes));
  IntegerWriter hashes(file, 8, budget);
  std::optional<NamesakeRecords> namesakes;
  // The earlier records of the current hash that still matter: hardly ever more than one.
  std::vector<HashedRecord> rivals;
  for (records.sort(); !records.empty(); ++records) {
    const HashedRecord current = *records;
    hashes.push(current.hash >> (kHashBits - 32) << 32 | current.record);

    const auto is_in_same_source = [&](const HashedRecord& rival) {
      return catalog.source_of(rival.record) == catalog.source_of(current.record);
    };
    std::erase_if(rivals, [&](const HashedRecord& rival) {
      return rival.hash != current.hash || (namesakes && !is_in_same_source(rival));
    });
    for (const HashedRecord& rival : rivals) {
      const std::string name = catalog.record_name(current.record);
      if (name != catalog.record_name(rival.record)) continue;
      if (is_in_same_source(rival)) {
        SpanTable sources(draft.file(Part::sources), draft.file(Part::source_names), budget,
                          Caching::random(0));
        origins.refuse_repeat(sources.name(catalog.source_of(current.record)), name);
      }
      if (!namesakes) namesakes = {.first = rival.record, .second = current.record};
    }
    rivals.push_back(current);
  }
  hashes.flush();
  file.commit();
  return namesakes;
}

}  // namespace exsa
