#include "construct/sample/naming.h"

#include <atomic>

#include "construct/rank/names.h"
#include "extmem/scatter.h"
#include "text/packed_text.h"

namespace exsa {
namespace {

/// Returns the number of distinct names. No group of equal items crosses a range's bounds.
std::uint64_t name_range(const SortedRange& range, const ItemLayout layout,
                         Scatter::Writer& names) {
  std::uint64_t distinct = 0;
  Rank rank = range.ranks.begin;
  std::uint64_t name = 0;
  Uint128 previous = 0;
  // A sample is written one step late, when it is known whether its name is unique.
  const auto write_previous = [&](bool ends_group) {
    if (rank == range.ranks.begin) return;
    names.assign(layout.position(previous),
                 NameString::encode(name, ends_group && name + 1 == rank));
  };
  for (auto batch = range.next_batch(); !batch.empty(); batch = range.next_batch()) {
    for (const Uint128 item : batch) {
      const bool starts_group = layout.without_position(item ^ previous) != 0 ||
                                layout.length(item) < layout.key_letters();
      write_previous(starts_group);
      name = starts_group ? std::uint64_t{rank} : name;
      distinct += starts_group;
      previous = item;
      ++rank;
    }
  }
  write_previous(true);
  return distinct;
}

}  // namespace

std::uint64_t name_samples(const ItemSource& samples, const Quantiles& quantiles,
                           const ItemLayout& layout, std::uint64_t pass_items, const File& names,
                           Workspace& workspace, const Progress& progress) {
  constexpr double kSortShare = 0.9;
  Scatter scatter(workspace, samples.item_count,
                  Scatter::kDrainShare.of(workspace.memory().available()));
  std::atomic<std::uint64_t> distinct = 0;
  const std::uint64_t writer_memory = scatter.writer_memory();
  RangeSort sort(samples, quantiles, pass_items, writer_memory, workspace);
  const std::uint64_t slice_count = quantiles.slice_count();
  for (Span pass; pass.end < slice_count;) {
    pass = sort.next_pass({pass.end, slice_count});
    sort.run_pass(
        pass,
        [&](const SortedRange& range) {
          Scatter::Writer writer(scatter, writer_memory);
          distinct += name_range(range, layout, writer);
          writer.finish();
        },
        part_of(progress, kSortShare * share(pass.begin, slice_count),
                kSortShare * share(pass.end, slice_count)));
  }

  scatter.drain(Scatter::Order::any,
                [&](std::uint64_t first, std::span<const std::uint64_t> entries) {
                  IntegerWriter writer(names, NameString::entry_bytes(samples.item_count),
                                       workspace.memory(), first);
                  for (const std::uint64_t entry : entries) writer.push(entry);
                  writer.flush();
                });
  return distinct;
}

}  // namespace exsa
