#pragma once

#include <cstdint>

#include "construct/build_site.h"
#include "construct/checkpoint.h"

namespace exsa {

/// The checkpoint from which a shard of a prepared build goes on: its own, or a first one. The
/// caller holds the shard's lock. What another build left there is overwritten.
Checkpoint open_shard(const WorkFiles& build, const Checkpoint& prepared, std::uint64_t shard);

/// Throws IndexError, naming the shards, unless all are complete and of this build.
void check_shards(const WorkFiles& build, const Checkpoint& prepared);

/// Copies the shards' parts of the arrays into the draft, gathers their match ends, and lists the
/// first suffix of each for comparison with its neighbour. Updates the checkpoint, but does not
/// save it.
///
/// I/O:    One read and one write of the arrays.
/// Memory: 1.3 MiB.
void join_shards(const WorkFiles& build, Checkpoint& checkpoint, MemoryBudget& budget);

}  // namespace exsa
