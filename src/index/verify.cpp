#include "exsa/index.h"
#include "index/array_check.h"
#include "index/stored_index.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The manifest has the sum of each file's page checksums, which tells damage to those apart.
void check_checksums(const StoredIndex& index, MemoryBudget& budget) {
  const DataFile file(index.directory() / kChecksumsName);
  IntegerReader sums(file, sizeof(std::uint64_t), budget, Caching::sequential());
  std::uint64_t page = 0;
  for (const PartSummary& part : index.manifest().parts) {
    const std::uint64_t first = page;
    std::uint64_t total = 0;
    while (page < first + divide_up(part.bytes, kPageBytes)) total += sums[page++];
    if (total != part.checksum) file.throw_damaged(first * sizeof(std::uint64_t));
  }
}

/// Reading a page checks it.
void read_all_pages(const DataFile& file, Workspace& workspace) {
  constexpr std::uint64_t kSliceBytes = 512 * kKiB;
  run_tasks(workspace.threads(), divide_up(file.size(), kSliceBytes), [&](TaskQueue& slices) {
    const Buffer<std::byte> buffer(workspace.memory(), kSliceBytes);
    while (const auto slice = slices.next()) file.read_pages(*slice * kSliceBytes, buffer.bytes());
  });
}

}  // namespace

void verify(const Index& index, Verification depth, const Resources& resources) {
  Workspace workspace(resources);
  check_checksums(index.stored(), workspace.memory());
  for (std::size_t place = 0; place < kPartCount; ++place) {
    read_all_pages(index.stored().file(static_cast<Part>(place)), workspace);
  }
  if (depth == Verification::full) check_arrays(index.stored(), workspace);
}

}  // namespace exsa
