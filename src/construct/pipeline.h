#pragma once

#include <cstdint>

#include "construct/build_site.h"
#include "construct/checkpoint.h"
#include "construct/disk_plan.h"
#include "construct/phase_log.h"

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
  void sort(const Progress& progress);
  void join();
  void compare(const Progress& progress);
  void fill(const Progress& progress);
  void seal();

  /// Records a step of the current phase, whose files are durable, and deletes spent files.
  void save(Phase next, std::initializer_list<std::filesystem::path> spent = {});
  void limit_scratch();
  StoredIndex draft() const { return StoredIndex::draft(shared_.draft(), checkpoint_.shape); }

  const BuildContext& context_;
  Workspace& workspace_;
  DiskPlan plan_;
  WorkFiles shared_;
  WorkFiles own_;
  Checkpoint checkpoint_;
};

}  // namespace exsa
