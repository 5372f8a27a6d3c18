#include "construct/pack/record_names.h"

#include <fmt/format.h>

#include "index/catalog.h"

namespace exsa {
namespace {

constexpr unsigned kHashBits = 52;
constexpr unsigned kLineBits = 44;

}  // namespace

RecordNames::RecordNames(Workspace& workspace, std::uint64_t memory)
    : budget_(workspace.memory()), entries_(workspace, memory, {kHashBits, 32, kLineBits}) {}

void RecordNames::add(std::string_view name, std::uint64_t line) {
  entries_.push({.hash = hash_name(name) >> (64 - kHashBits),
                 .record = entries_.size(),
                 .line = line & low_bits(kLineBits)});
}

bool RecordNames::finish(const StoredIndex& draft, const std::vector<GenomeFile>& genomes,
                         const File& hashes) {
  Catalog catalog(draft, budget_);
  IntegerWriter writer(hashes, 8, budget_);
  bool shared = false;
  // The earlier entries of the current hash that still matter: hardly ever more than one.
  std::vector<Entry> rivals;
  for (entries_.sort(); !entries_.empty(); ++entries_) {
    const Entry entry = *entries_;
    writer.push(entry.hash >> (kHashBits - 32) << 32 | entry.record);

    const auto in_same_file = [&](const Entry& rival) {
      return catalog.source_of(rival.record) == catalog.source_of(entry.record);
    };
    std::erase_if(rivals, [&](const Entry& rival) {
      return rival.hash != entry.hash || (shared && !in_same_file(rival));
    });
    for (const Entry& rival : rivals) {
      const std::string name = catalog.record_name(entry.record);
      if (name != catalog.record_name(rival.record)) continue;
      if (in_same_file(rival)) {
        throw InputError(fmt::format(
            "{}:{}: the record name '{}' is already used on line {}; make the first word of each "
            "header unique",
            genomes[catalog.source_of(entry.record)].path.string(), entry.line, name, rival.line));
      }
      shared = true;
    }
    rivals.push_back(entry);
  }
  writer.flush();
  return shared;
}

}  // namespace exsa
