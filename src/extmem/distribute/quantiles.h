#pragma once

#include <cstdint>
#include <filesystem>

#include "extmem/distribute/item_source.h"
#include "extmem/memory/workspace.h"
#include "util/progress.h"

namespace exsa {

/// Writes a sorted random sample of a source's items: the splitters of a sample sort. Each ends a
/// slice, together with the items that must stay with it.
///
/// I/O:    At most one scan of the source, and a sort of one item in `stride`.
/// Memory: All that the budget has left.
void write_quantiles(const ItemSource& source, std::uint64_t stride, const File& file,
                     Workspace& workspace, const Progress& progress);

/// The slices, of about equal size, into which that file cuts `rank_count` ranks.
Slices read_quantiles(const std::filesystem::path& path, std::uint64_t rank_count);

}  // namespace exsa
