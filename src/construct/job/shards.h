#pragma once

#include <cstdint>

#include "construct/job/build_site.h"
#include "construct/job/checkpoint.h"

namespace exsa {

/// The checkpoint from which a shard of a prepared build goes on: its own, or a first one. The
/// caller holds the shard's lock. What another build left there is overwritten.
Checkpoint open_shard(const WorkFiles& build, const Checkpoint& prepared, std::uint64_t shard);

/// A digest of what a shard keeps to itself, which travels between machines.
std::uint64_t shard_digest(const WorkFiles& shard, Workspace& workspace);

/// Throws IndexError, naming the shards, unless all are complete, intact and of this build.
/// A damaged shard is removed, so that it can be sorted again.
void check_shards(const WorkFiles& build, const Checkpoint& prepared, Workspace& workspace);

/// Adds what the shards have kept to themselves to the arrays, and returns the files written. Then
/// it tries some of each shard's pages against their checksums, and treats a failure as damage.
/// Adds their costs to the checkpoint, but does not save it.
///
/// I/O:    One read and one write of `lcp.large` and `lcp.directory`, and 2 MiB for each shard.
/// Memory: 1 MiB a thread.
std::vector<std::filesystem::path> join_shards(const WorkFiles& build, Checkpoint& checkpoint,
                                               Workspace& workspace, const Progress& progress);

}  // namespace exsa
