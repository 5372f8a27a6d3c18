#include "extmem/quantiles.h"

#include <algorithm>
#include <cstring>
#include <mutex>

#include "extmem/integer_sorter.h"
#include "extmem/memory_share.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The rest is for the scanners.
constexpr MemoryShare kSplitterSorterShare{1, 2};

}  // namespace

void Quantiles::write(const ItemSource& source, std::uint64_t stride, const File& file,
                      Workspace& workspace, const Progress& progress) {
  IntegerSorter sorter(workspace, kSplitterSorterShare.of(workspace.memory().available()), 2);
  std::mutex sorter_mutex;
  run_tasks(workspace.threads(), source.chunk_count, [&](TaskQueue& chunks) {
    const auto scanner = source.make_scanner();
    while (const auto chunk = chunks.next()) {
      const std::span splitters = scanner->splitters(*chunk, stride);
      if (*chunk % 256 == 255) progress(share(*chunk, source.chunk_count));
      const std::lock_guard lock(sorter_mutex);
      for (const Uint128& item : splitters) std::memcpy(sorter.append(), &item, sizeof item);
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
  Uint128 item = 0;
  file_.read(slice * sizeof item, std::as_writable_bytes(std::span(&item, 1)));
  return item;
}

}  // namespace exsa
