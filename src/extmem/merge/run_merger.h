#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "extmem/merge/item_stream.h"
#include "extmem/merge/run.h"

namespace exsa {

/// How many runs, with `items` items in all, one pass can merge in `memory`. At least two.
std::size_t merge_fan_in(const Workspace& workspace, std::uint64_t memory, unsigned words,
                         std::uint64_t items);

/// Merges runs in one pass through STXXL's prefetching merger, and frees them as it reads.
/// The batches suit RunWriter::append.
std::unique_ptr<BatchSource> merge_runs(Workspace& workspace, std::uint64_t memory, unsigned words,
                                        std::vector<std::unique_ptr<Run>> runs);

}  // namespace exsa
