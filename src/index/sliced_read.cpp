#include "index/sliced_read.h"

#include "util/tasks.h"

namespace exsa {

void read_in_slices(const DataFile& file, Workspace& workspace, const SliceVisitor& visit) {
  constexpr std::uint64_t kSliceBytes = 512 * kKiB;
  run_tasks(workspace.threads(), divide_up(file.size(), kSliceBytes), [&](TaskQueue& slices) {
    const Buffer<std::byte> buffer(workspace.memory(), kSliceBytes);
    while (const auto slice = slices.next()) {
      const std::uint64_t offset = *slice * kSliceBytes;
      visit(offset, buffer.first(file.read_pages(offset, buffer.bytes())));
    }
  });
}

}  // namespace exsa
