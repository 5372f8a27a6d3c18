#pragma once

#include <cstdint>

#include "construct/job/build_site.h"
#include "construct/job/checkpoint.h"

namespace exsa {

/// The checkpoint from which a shard of a prepared build goes on: its own, or a first one. The
/// caller holds the shard's lock. What another build left there is overwritten.
Checkpoint open_shard(const WorkFiles& build, const Checkpoint& prepared, std::uint64_t shard);

/// A digest of a shard's results, which travel between machines.
std::uint64_t shard_digest(const WorkFiles& shard, Workspace& workspace);

/// Throws IndexError, naming the shards, unless all are complete, intact and of this build.
/// A damaged shard is removed, so that it can be sorted again.
void check_shards(const WorkFiles& build, const Checkpoint& prepared, Workspace& workspace);

/// Copies the shards' parts of the arrays into the draft, gathers their match ends, and lists the
/// first suffix of each for comparison with its neighbour. Updates the checkpoint, but does not
/// save it.
///
/// I/O:    One read and one write of the arrays.
/// Memory: 1.3 MiB.
void join_shards(const WorkFiles& build, Checkpoint& checkpoint, MemoryBudget& budget,
                 const Progress& progress);

}  // namespace exsa
