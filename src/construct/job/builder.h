#pragma once

#include <cstdint>
#include <optional>

#include "construct/job/pipeline.h"

namespace exsa {

/// One process's part in a build: decides what is left to do, and runs it.
class Builder {
 public:
  /// Takes the build's lock: shared to sort a shard, and otherwise exclusive. An `observer`
  /// replaces that of the resources.
  Builder(BuildOptions options, const Resources& resources, BuildObserver* observer,
          const Tuning& tuning = {}, File::Lock lock = File::Lock::exclusive);

  BuildPlan plan();
  void build();

  /// The three stages of a build that is spread over machines. Each may be repeated.
  void prepare(std::uint64_t shard_count);
  void sort_shard(std::uint64_t shard);
  void finish();

  const BuildRoute& route() { return log_.route(); }

 private:
  /// Empty if the index of these inputs is there already.
  std::optional<Checkpoint> start_or_resume(std::uint64_t shard_count);
  bool is_built(const std::string& fingerprint);
  void accept_as_built();
  std::optional<Checkpoint> resumable(const std::string& fingerprint, std::uint64_t shard_count);
  /// Empty if the build has finished.
  std::optional<Checkpoint> prepared();

  BuildPlan announce(const Checkpoint& checkpoint);
  /// Throws DiskFullError if the build cannot fit, and warns if it may not.
  void check_disks(const Checkpoint& checkpoint, const WorkFiles& files);
  void run(const WorkFiles& own, const Checkpoint& checkpoint, Phase end);
  void complete(const Checkpoint& checkpoint);
  /// Removes the work files of an index that is complete, so a failure is only a warning.
  void clean_up();

  Monitor& monitor() { return workspace_.monitor(); }

  BuildOptions options_;
  BuildObserver* plan_observer_;
  BuildSite site_;
  Workspace workspace_;
  MemoryLease genome_list_lease_;
  PhaseLog log_;
  BuildContext context_;
};

}  // namespace exsa
