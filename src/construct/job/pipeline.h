#pragma once

#include <filesystem>
#include <future>
#include <vector>

#include "construct/job/build_site.h"
#include "construct/job/checkpoint.h"
#include "construct/job/disk_plan.h"
#include "construct/job/phase_log.h"
#include "exsa/build.h"

namespace exsa {

/// What all phases of one process's part in a build share.
struct BuildContext {
  const BuildOptions& options;
  Tuning tuning;
  Workspace& workspace;
  PhaseLog& log;
};

/// Runs `pack` and `sample`, after which the size of the build is known. Nothing is saved.
Checkpoint read_input(const BuildContext& context, const WorkFiles& files);

/// Runs the later phases in order, and saves a checkpoint after each step.
class Pipeline {
 public:
  /// Results and checkpoints go to `own`, which differs from `shared` for a shard.
  Pipeline(const BuildContext& context, const DiskPlan& plan, WorkFiles shared, WorkFiles own,
           Checkpoint checkpoint);

  /// Runs the phases that are left before `end`.
  void run_until(Phase end);

 private:
  void name(const Progress& progress);
  void rank(const Progress& progress);
  void compare(const Progress& progress);
  void fill(const Progress& progress);
  void sort(const Progress& progress);
  void join(const Progress& progress);
  void seal(const Progress& progress);

  using Paths = std::vector<std::filesystem::path>;
  /// Ends a step of the current phase. While the next one runs, the files that it wrote are made
  /// durable, then the checkpoint is saved, and then the files that it spent are deleted.
  void save(Phase next, Paths written, Paths spent = {});
  void await_checkpoint();
  void limit_scratch();
  StoredIndex draft() const { return StoredIndex::draft(shared_.draft(), checkpoint_.shape); }
  SampledText sampled_text() const;
  RankedSample ranked_sample() const;
  unsigned sample_packed_lcp_bytes() const;
  SampleTable sample_table() const;

  const BuildContext& context_;
  Workspace& workspace_;
  DiskPlan plan_;
  WorkFiles shared_;
  WorkFiles own_;
  Checkpoint checkpoint_;
  ScratchTraffic traffic_;  ///< As far as the checkpoint counts it.
  std::future<void> saving_;
};

}  // namespace exsa
