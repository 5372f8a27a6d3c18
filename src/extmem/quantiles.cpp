#include "extmem/quantiles.h"

#include <algorithm>
#include <cstring>
#include <mutex>

#include "extmem/integer_sorter.h"
#include "util/tasks.h"

namespace exsa {

void Quantiles::write(const RecordSource& source, std::uint64_t stride, const File& file,
                      Workspace& workspace) {
  IntegerSorter sorter(workspace, workspace.memory().available() / 2, 2);
  std::mutex sorter_mutex;
  run_tasks(workspace.threads(), source.chunk_count, [&](TaskQueue& chunks) {
    const auto scanner = source.make_scanner();
    while (const auto chunk = chunks.next()) {
      const std::span probes = scanner->probe(*chunk, stride);
      const std::lock_guard lock(sorter_mutex);
      for (const Uint128& record : probes) std::memcpy(sorter.append(), &record, sizeof record);
    }
  });
  sorter.sort();
  std::uint64_t offset = 0;
  for (auto batch = sorter.next_batch(); !batch.empty(); batch = sorter.next_batch()) {
    file.write(offset, std::as_bytes(batch));
    offset += batch.size_bytes();
  }
}

Quantiles::Quantiles(const std::filesystem::path& path)
    : file_(File::open(path)),
      slice_count_(std::max<std::uint64_t>(1, file_.size() / sizeof(Uint128))) {}

Uint128 Quantiles::boundary(std::uint64_t slice) const {
  if (slice == 0) return Bounds().low;
  if (slice == slice_count_) return Bounds().high;
  Uint128 record = 0;
  file_.read(slice * sizeof record, std::as_writable_bytes(std::span(&record, 1)));
  return record;
}

}  // namespace exsa
