#include "construct/pack/repeated_names.h"

#include <fmt/format.h>

#include <optional>
#include <string>

#include "construct/pack/draft_writer.h"
#include "construct/pack/name_item.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/catalog.h"
#include "util/pacer.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

struct Renaming {
  std::uint64_t record;
  std::uint64_t suffix;
};

/// For a name such as "a_7", the number 7 filed under "a".
std::optional<NameItem> suffix_taken_by(std::string_view name, std::uint64_t source) {
  const std::size_t mark = name.rfind('_');
  if (mark == name.npos) return std::nullopt;
  const std::string_view digits = name.substr(mark + 1);
  const std::optional<std::uint64_t> suffix = parse_number(digits);
  if (!suffix || *suffix > low_bits(32) || std::to_string(*suffix) != digits) return std::nullopt;
  return NameItem::of(name.substr(0, mark), source, *suffix);
}

/// A new name can clash only with a name of the input, as its last `_` tells what it was made from.
/// So one merge of the records of each name with the suffixes that are taken finds the free ones.
void choose_suffixes(Sorter<NameItem>& records, Sorter<NameItem>& taken,
                     Sorter<Renaming>& renamings) {
  records.sort();
  taken.sort();
  const auto is_taken = [&](const NameItem& suffix) {
    while (!taken.empty() && *taken < suffix) ++taken;
    return !taken.empty() && *taken == suffix;
  };
  while (!records.empty()) {
    NameItem suffix = *records;
    suffix.number = 2;
    for (++records; !records.empty() && records->has_name_of(suffix); ++records) {
      while (is_taken(suffix)) ++suffix.number;
      renamings.push({.record = records->number, .suffix = suffix.number++});
    }
  }
}

}  // namespace

void rename_repeated_records(const StoredIndex& draft, Workspace& workspace,
                             const Progress& progress) {
  const std::uint64_t count = draft.shape().record_count;
  Catalog catalog(draft, workspace.memory());
  const std::uint64_t memory =
      MemoryPlan(workspace, {{"three sorters", 3}, {"the new table", 1}}).first() / 3;
  Sorter<Renaming> renamings(workspace, memory, {32, 32});
  Pacer pacer(progress, {0, 2 * count});
  {
    Sorter<NameItem> records(workspace, memory, kNameItemBits);
    Sorter<NameItem> taken(workspace, memory, kNameItemBits);
    for (std::uint64_t record = 0; record < count; ++record) {
      const std::string name = catalog.record_name(record);
      const std::uint64_t source = catalog.source_of(record);
      records.push(NameItem::of(name, source, record));
      if (const auto suffix = suffix_taken_by(name, source)) taken.push(*suffix);
      pacer.reach(record);
    }
    choose_suffixes(records, taken, renamings);
  }
  if (renamings.size() == 0) return;

  renamings.sort();
  const std::string first = catalog.record_name(renamings->record);
  workspace.monitor().warning(
      fmt::format("renamed {} of the records, first {} to {}", format_count(renamings.size()),
                  in_quotes(first), in_quotes(fmt::format("{}_{}", first, renamings->suffix))));
  SpanTableWriter table(draft.directory(), Part::records, Part::record_names, workspace.memory());
  for (std::uint64_t record = 0; record < count; ++record) {
    std::string name = catalog.record_name(record);
    if (!renamings.empty() && renamings->record == record) {
      name += fmt::format("_{}", renamings->suffix);
      ++renamings;
    }
    table.add(catalog.record(record).begin, name);
    pacer.reach(count + record);
  }
  table.commit(draft.shape().text_length);
}

}  // namespace exsa
