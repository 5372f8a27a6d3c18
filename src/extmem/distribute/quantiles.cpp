#include "extmem/distribute/quantiles.h"

#include <algorithm>
#include <cstring>
#include <mutex>

#include "extmem/memory/plan.h"
#include "extmem/merge/integer_sorter.h"
#include "util/tasks.h"

namespace exsa {

void write_quantiles(const ItemSource& source, std::uint64_t stride, const File& file,
                     Workspace& workspace, const Progress& progress) {
  const Uint128 together = (Uint128{1} << source.together_bits) - 1;
  // Of many chunks, one in four is enough, with four times as many splitters in it.
  constexpr std::uint64_t kManyChunks = 4096;
  const std::uint64_t step = source.chunk_count >= kManyChunks && stride >= 256 ? 4 : 1;
  const std::uint64_t task_count = source.chunk_count / step;
  const std::uint64_t sample_bytes = source.rank_count / stride * sizeof(Uint128);
  const MemoryPlan plan(workspace, {{"the sort of the splitters", 1, 0, sample_bytes + kMiB},
                                    thread_need("a scanner", ItemScanner::kMemory, 1)});
  IntegerSorter sorter(workspace, plan.first(), 2);
  std::mutex mutex;
  run_tasks(plan.threads(), task_count, [&](TaskQueue& tasks) {
    const auto scanner = source.make_scanner();
    while (const auto task = tasks.next()) {
      if (*task % 256 == 255) progress(share(*task, task_count));
      const std::span splitters =
          scanner->splitters(splitter_in(*task * step, step), stride / step);
      const std::lock_guard lock(mutex);
      for (const Uint128 splitter : splitters) {
        const Uint128 boundary = (splitter | together) + 1;
        std::memcpy(sorter.append(), &boundary, sizeof boundary);
      }
    }
  });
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
