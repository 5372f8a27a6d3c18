#include "construct/rank/discarding.h"

#include <algorithm>
#include <functional>

#include "util/tasks.h"

namespace exsa {
namespace {

/// A part of a string in memory.
struct NameBlock {
  std::uint64_t first_index;
  std::span<std::uint64_t> entries;
  std::span<const std::uint16_t> kept;  ///< Places in `entries`.
  std::uint64_t kept_before;
};

/// Each thread calls `make_visitor` once. Returns the number of kept symbols.
std::uint64_t visit_blocks(
    const NameString& names, Workspace& workspace,
    const std::function<std::function<void(const NameBlock&)>()>& make_visitor) {
  const std::uint64_t size = workspace.buffer_bytes(512 * kKiB) / sizeof(std::uint64_t);
  std::uint64_t total = 0;
  run_tasks(workspace.threads(), divide_up(names.length, size), [&](TaskQueue& tasks) {
    const auto visit = make_visitor();
    IntegerReader reader(names.file, names.entry_bytes(), workspace.memory(),
                         {.bytes = 0, .block_bytes = 32 * kKiB});
    const Buffer<std::uint64_t> entries(workspace.memory(), size, Contents::any);
    const Buffer<std::uint16_t> kept(workspace.memory(), size, Contents::any);
    while (const auto task = tasks.next()) {
      const std::uint64_t first = *task * size;
      const std::uint64_t count = std::min(size, names.length - first);
      std::size_t kept_count = 0;
      std::uint64_t previous = first == 0 ? NameString::encode(0, true) : reader[first - 1];
      for (std::size_t at = 0; at < count; ++at) {
        const std::uint64_t entry = entries[at] = reader[first + at];
        kept[kept_count] = static_cast<std::uint16_t>(at);
        kept_count += !NameString::is_unique(entry & std::exchange(previous, entry));
      }
      std::uint64_t before = 0;
      tasks.in_order(*task, [&] { before = std::exchange(total, total + kept_count); });
      visit({first, entries.first(count), kept.first(kept_count), before});
    }
  });
  return total;
}

}  // namespace

NameCounts keep_tied(const NameString& names, const File& kept, Workspace& workspace) {
  NameCounts counts{.limit = names.limit, .tied = names.tied, .tied_names = names.tied_names};
  counts.length = visit_blocks(names, workspace, [&] {
    auto writer = std::make_shared<IntegerWriter>(kept, names.entry_bytes(), workspace.memory());
    return [writer](const NameBlock& block) {
      writer->move_to(block.kept_before);
      for (const std::size_t at : block.kept) writer->push(block.entries[at]);
      writer->flush();
    };
  });
  return counts;
}

void restore_discarded(const NameString& names, const NameString& kept_ranks, const File& ranks,
                       Workspace& workspace) {
  visit_blocks(names, workspace, [&] {
    auto reader =
        std::make_shared<IntegerReader>(kept_ranks.file, names.entry_bytes(), workspace.memory(),
                                        Caching{.bytes = 0, .block_bytes = 32 * kKiB});
    auto writer = std::make_shared<IntegerWriter>(ranks, names.entry_bytes(), workspace.memory());
    return [reader, writer](const NameBlock& block) {
      std::uint64_t next = block.kept_before;
      for (const std::size_t at : block.kept) {
        block.entries[at] = NameString::encode(NameString::name_of((*reader)[next++]),
                                               NameString::is_unique(block.entries[at]));
      }
      writer->move_to(block.first_index);
      writer->append(block.entries);
      writer->flush();
    };
  });
}

}  // namespace exsa
