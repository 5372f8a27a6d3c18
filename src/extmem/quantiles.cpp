#include "extmem/quantiles.h"

#include <algorithm>
#include <cstring>

#include "extmem/buckets.h"
#include "extmem/integer_sorter.h"
#include "extmem/thread_count.h"
#include "util/tasks.h"

namespace exsa {

void write_quantiles(const ItemSource& source, std::uint64_t stride, const File& file,
                     Workspace& workspace, const Progress& progress) {
  constexpr std::uint64_t kWriterMemory = 256 * kKiB;
  const Uint128 together = (Uint128{1} << source.together_bits) - 1;
  // Of many chunks, one in four is enough, with four times as many splitters in it.
  constexpr std::uint64_t kManyChunks = 4096;
  const std::uint64_t step = source.chunk_count >= kManyChunks && stride >= 256 ? 4 : 1;
  const std::uint64_t task_count = source.chunk_count / step;
  Buckets boundaries(workspace, 1);
  run_tasks(threads_that_fit(workspace, ItemScanner::kMemory + kWriterMemory), task_count,
            [&](TaskQueue& tasks) {
              const auto scanner = source.make_scanner();
              BucketWriter writer(boundaries, kWriterMemory);
              while (const auto task = tasks.next()) {
                for (const Uint128 splitter :
                     scanner->splitters(splitter_in(*task * step, step), stride / step)) {
                  writer.push(0, (splitter | together) + 1);
                }
                if (*task % 256 == 255) progress(share(*task, task_count));
              }
              writer.finish();
            });

  BucketBlocks blocks(workspace.memory());
  IntegerSorter sorter(
      workspace, std::min(workspace.memory().available(), boundaries.item_bytes(0) + kMiB), 2);
  blocks.for_each<Uint128>(boundaries, 0,
                           [&](Uint128 item) { std::memcpy(sorter.append(), &item, sizeof item); });
  sorter.sort();
  std::uint64_t offset = 0;
  for (auto batch = sorter.next_batch(); !batch.empty(); batch = sorter.next_batch()) {
    file.write(offset, std::as_bytes(batch));
    offset += batch.size_bytes();
  }
}

Slices read_quantiles(const std::filesystem::path& path, std::uint64_t rank_count) {
  const auto file = std::make_shared<const File>(File::open(path));
  const std::uint64_t count = file->size() / sizeof(Uint128) + 1;
  return {.count = count,
          .planned_items = rank_count,
          .boundary =
              [=](std::uint64_t slice) {
                Uint128 item = slice == count ? Bounds().high : Bounds().low;
                if (slice > 0 && slice < count) {
                  file->read((slice - 1) * sizeof item,
                             std::as_writable_bytes(std::span(&item, 1)));
                }
                return item;
              },
          .end_at_items = true};
}

}  // namespace exsa
