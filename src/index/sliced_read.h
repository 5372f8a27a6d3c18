#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "extmem/workspace.h"
#include "io/file/data_file.h"

namespace exsa {

/// Hears of whole pages of a file, but for the last, which start at `offset`.
using SliceVisitor = std::function<void(std::uint64_t offset, std::span<const std::byte> bytes)>;

/// Reads all of a file, which checks its pages, and calls `visit` on several threads, in any order.
///
/// Memory: 512 KiB a thread.
void read_in_slices(const DataFile& file, Workspace& workspace, const SliceVisitor& visit);

}  // namespace exsa
