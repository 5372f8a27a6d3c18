#include <atomic>

#include "exsa/index.h"
#include "index/array_check.h"
#include "index/stored_index.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The manifest has the sum of each file's page checksums. If that is wrong, it is the checksums
/// that are damaged, and not the file.
void check_checksums(const StoredIndex& index, Part part, MemoryBudget& budget) {
  const DataFile file(checksums_path(index.directory(), part));
  const Span bytes = index.manifest().checksums_of(part);
  PagedFile sums(file, budget, Caching::sequential());
  std::uint64_t total = 0;
  for (std::uint64_t at = bytes.begin; at < bytes.end; at += sizeof total) {
    total += load<std::uint64_t>(sums.at(at));
  }
  if (total != index.manifest().summary(part).checksum) file.throw_damaged(bytes.begin);
}

/// Memory: A slice for each thread.
void check_all_pages(const StoredIndex& index, Workspace& workspace, const Progress& progress) {
  constexpr std::uint64_t kSliceBytes = 512 * kKiB;
  const std::uint64_t total_bytes = index.manifest().total_bytes();
  std::atomic<std::uint64_t> bytes_done = 0;
  for (const Part part : index.manifest().stored_parts()) {
    check_checksums(index, part, workspace.memory());
    const DataFile& file = index.file(part);
    run_tasks(workspace.threads(), divide_up(file.size(), kSliceBytes), [&](TaskQueue& slices) {
      const Buffer<std::byte> buffer(workspace.memory(), kSliceBytes);
      while (const auto slice = slices.next()) {
        // Reading pages checks them.
        bytes_done += file.read_pages(*slice * kSliceBytes, buffer.bytes());
        progress(share(bytes_done.load(), total_bytes));
      }
    });
  }
}

}  // namespace

void verify(const Index& index, Verification depth, const Resources& resources) {
  Workspace workspace(resources);
  Monitor& monitor = workspace.monitor();
  const double pages_share = depth == Verification::full ? 0.05 : 1;
  check_all_pages(index.stored(), workspace, monitor.phase("checksums", 0, pages_share));
  if (depth == Verification::full) {
    check_arrays(index.stored(), workspace, monitor.phase("arrays", pages_share, 1));
  }
  monitor.report("done", 1);
}

}  // namespace exsa
