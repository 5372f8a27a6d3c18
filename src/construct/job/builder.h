#pragma once

#include <cstdint>
#include <optional>

#include "construct/job/pipeline.h"

namespace exsa {

/// One process's part in a build: decides what is left to do, and runs it.
class Builder {
 public:
  /// Takes the build's lock: shared to sort a shard, and otherwise exclusive.
  Builder(BuildOptions options, const Resources& resources, BuildObserver* observer,
          const Tuning& tuning = {}, File::Lock lock = File::Lock::exclusive);

  BuildPlan plan();
  void build();

  /// The three stages of a build that is spread over machines. Each may be repeated.
  void prepare(std::uint64_t shard_count);
  void sort_shard(std::uint64_t shard);
  void finish();

 private:
  /// Empty if the index of these inputs is there already.
  std::optional<Checkpoint> start_or_resume(std::uint64_t shard_count);
  bool is_built(const std::string& fingerprint);
  std::optional<Checkpoint> resumable(const std::string& fingerprint, std::uint64_t shard_count);
  /// Empty if the build has finished.
  std::optional<Checkpoint> prepared();

  BuildPlan announce(const Checkpoint& checkpoint);
  void run(const WorkFiles& own, const Checkpoint& checkpoint, Phase end);
  void complete(const Checkpoint& checkpoint);

  BuildOptions options_;
  BuildSite site_;
  Workspace workspace_;
  MemoryLease genome_list_lease_;
  PhaseLog log_;
  BuildContext context_;
};

}  // namespace exsa
