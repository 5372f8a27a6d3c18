#include "construct/job/builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "construct/job/fingerprint.h"
#include "construct/job/input_memory.h"
#include "construct/job/settings.h"
#include "construct/job/shards.h"
#include "construct/pack/genome_files.h"
#include "construct/pack/input_index.h"
#include "construct/pack/input_reading.h"
#include "extmem/distribute/scatter.h"
#include "extmem/memory/plan.h"
#include "io/file/disk_space.h"
#include "util/units.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

// The phases gain little from more than these, or than a quarter of the budget.
constexpr std::uint64_t kLeastWorkingBytes = 256 * kMiB;
constexpr std::uint64_t kWorkingBytesPerThread = 8 * kMiB;

BuildOptions checked(BuildOptions options, const Resources& resources) {
  check_memory_limit(resources.memory);
  check_genome_options(options);
  if (options.both_strands && options.alphabet != Alphabet::dna) {
    throw UsageError(fmt::format("only DNA has two strands; drop {}, or choose the DNA alphabet",
                                 kTwoStrandsSetting.name()));
  }
  if (resources.max_disk != 0 && (options.max_disk == 0 || resources.max_disk < options.max_disk)) {
    options.max_disk = resources.max_disk;
  }
  return options;
}

Resources for_workspace(Resources resources, BuildObserver* observer) {
  if (observer != nullptr) resources.observer = observer;
  // The pipeline sets the quota for each phase, as its work files count against the limit too.
  resources.max_disk = 0;
  return resources;
}

/// A longer text is dealt to more buckets, and each thread needs a buffer for each.
std::uint64_t least_thread_memory(const Checkpoint& checkpoint) {
  return std::max(kMiB, Scatter::least_thread_memory(checkpoint.sample_count));
}

/// Gives up threads, or if one is too many, throws UsageError with a memory limit that works.
void fit_to_memory(const Checkpoint& checkpoint, Workspace& workspace) {
  const std::uint64_t available = workspace.memory().available();
  const std::uint64_t for_thread = least_thread_memory(checkpoint);
  const std::uint64_t least = std::max(
      for_thread,
      PendingArrays::least_memory(checkpoint.sample_count * 2 * checkpoint.shape.position_bytes()));
  if (least > available) {
    const std::uint64_t held = workspace.memory().capacity() - available;
    throw UsageError(fmt::format("{} positions need more memory; {}",
                                 format_count(checkpoint.shape.text_length),
                                 advise_memory(least + held)));
  }
  workspace.limit_threads(
      MemoryPlan(workspace, {thread_need("its buffers", for_thread)}).threads());
}

/// Gives the memory that the phases do not need to the scratch space, and makes the passes fit it
/// if that takes only a few more of them.
void keep_scratch_in_memory(const Checkpoint& checkpoint, DiskPlan& plan, Workspace& workspace) {
  const std::uint64_t for_thread =
      std::max(kWorkingBytesPerThread, least_thread_memory(checkpoint));
  const std::uint64_t working = std::max(kLeastWorkingBytes, workspace.threads() * for_thread);
  const MemoryPlan memory(workspace.memory().available(),
                          {{"scratch data", 3}, {"the phases", 1, working}});
  if (memory.first() == 0) return;
  workspace.scratch().keep_in_memory(workspace.memory(), memory.first());
  plan.fit_passes_to(workspace.scratch().memory_bytes());
}

/// Adds to the error of a full disk what the build needs in all.
template <class Work>
auto stating_space(const Checkpoint& checkpoint, const BuildContext& context, Work work) {
  try {
    return work();
  } catch (const DiskFullError& error) {
    const DiskPlan disk = plan_disk(checkpoint, 0, context.tuning);
    throw DiskFullError(fmt::format(
        "{}; the build needs up to {} of scratch and {} for the index, and repeating it resumes it",
        error.what(), format_size(disk.scratch_bytes), format_size(disk.index_bytes)));
  }
}

/// The size of a build whose input has not been read, from the size of its files.
Checkpoint guess_size(const BuildOptions& options) {
  const std::uint64_t length = expected_letters(options.genomes) * (options.both_strands ? 2 : 1);
  return {.shape = {.alphabet = options.alphabet, .text_length = length, .suffix_count = length},
          .packed_bytes = length / 4,
          .sample_count = length / 12};
}

}  // namespace

Builder::Builder(BuildOptions options, const Resources& resources, BuildObserver* observer,
                 const Tuning& tuning, File::Lock lock)
    : options_(checked(std::move(options), resources)),
      plan_observer_(observer != nullptr ? observer
                                         : dynamic_cast<BuildObserver*>(resources.observer)),
      site_(options_.index, lock),
      workspace_(for_workspace(resources, observer), directory_of(site_.index())),
      genome_list_lease_(lease_for_inputs(options_.genomes, workspace_)),
      log_(workspace_.monitor()),
      context_{.options = options_, .tuning = tuning, .workspace = workspace_, .log = log_} {
  workspace_.shrink_buffers_to(tuning.largest_buffer);
  workspace_.scratch().open();
  if (!site_.is_locked()) {
    monitor().warning(fmt::format(
        "{}: the file system has no locks; make sure that no other build works on this index",
        partial_path(site_.index()).string()));
  }
}

BuildPlan Builder::plan() {
  options_.genomes = name_genomes(std::move(options_.genomes));
  remove_inputs(options_.genomes, review_inputs(options_, workspace_));
  const WorkFiles incoming = site_.fresh_incoming();
  const Checkpoint checkpoint = read_input(context_, incoming);
  BuildPlan plan = announce(checkpoint);
  try {
    check_disks(checkpoint, incoming);
  } catch (const DiskFullError& error) {
    // The plan is what tells the user how much space to find.
    monitor().warning(error.what());
  }
  return plan;
}

void Builder::build() {
  if (auto checkpoint = start_or_resume(0)) complete(*checkpoint);
}

void Builder::prepare(std::uint64_t shard_count) {
  if (shard_count == 0 || shard_count > kMostShards) {
    throw UsageError(
        fmt::format("a build cannot have {} shards; give 1 to {}", shard_count, kMostShards));
  }
  if (auto checkpoint = start_or_resume(shard_count)) {
    run(site_.current(), *checkpoint, Phase::sort);
  }
}

void Builder::sort_shard(std::uint64_t shard) {
  const auto build = prepared();
  if (!build || build->next > Phase::sort) return;
  if (shard >= build->shard_count) {
    throw UsageError(fmt::format("the build was prepared for {} shards; give {} to {}",
                                 build->shard_count, kShardSetting.with("0"),
                                 build->shard_count - 1));
  }
  const WorkFiles files = site_.current().shard(shard);
  make_directory(files.directory);
  const DirectoryLock lock = lock_directory(files.directory, File::Lock::exclusive);
  run(files, open_shard(site_.current(), *build, shard), Phase::join);
}

void Builder::finish() {
  auto checkpoint = prepared();
  if (!checkpoint) return clean_up();
  if (checkpoint->next == Phase::sort) {
    check_shards(site_.current(), *checkpoint, workspace_);
    check_disks(*checkpoint, site_.current());
    checkpoint->next = Phase::join;
  }
  complete(*checkpoint);
}

std::optional<Checkpoint> Builder::start_or_resume(std::uint64_t shard_count) {
  // The index may be an input too. A kill while it was being replaced has then left that input
  // moved aside, or replaced already.
  const auto is_gone = [](const GenomeFile& input) {
    return input.path != "-" && is_missing(input.path);
  };
  if (std::ranges::any_of(options_.genomes, is_gone)) site_.restore_older_index();
  options_.genomes = name_genomes(std::move(options_.genomes));
  site_.index_exists();  // Refuses a foreign directory now, not after the work.
  if (site_.was_left_behind() && has_replaced_its_input(options_, workspace_)) {
    accept_as_built();
    return std::nullopt;
  }

  const std::set<std::string> dropped = review_inputs(options_, workspace_);
  const bool can_read_twice = are_regular_files(options_.genomes);
  std::string digest = can_read_twice ? fingerprint_of_input(options_, workspace_) : "";
  remove_inputs(options_.genomes, dropped);
  if (can_read_twice) {
    if (is_built(digest)) return std::nullopt;
    if (auto found = resumable(digest, shard_count)) return found;
  }

  const WorkFiles incoming = site_.fresh_incoming();
  Checkpoint checkpoint =
      stating_space(guess_size(options_), context_, [&] { return read_input(context_, incoming); });
  if (!can_read_twice) {
    digest = fingerprint_of_draft(options_, incoming.draft(), workspace_);
    if (is_built(digest)) return std::nullopt;
    if (auto found = resumable(digest, shard_count)) return found;
  }
  if (checkpoint.shape.suffix_count == 0) {
    monitor().warning("the input has only breaks, so nothing can match");
  }
  announce(checkpoint);

  if (!is_missing(site_.current().directory)) {
    monitor().notice(
        "the unfinished build here is damaged or of other inputs or options, so this one starts "
        "anew");
  }
  checkpoint.report.fingerprint = digest;
  checkpoint.shard_count = shard_count;
  save_checkpoint(incoming.directory, checkpoint);
  site_.adopt_incoming();
  check_disks(checkpoint, site_.current());
  return checkpoint;
}

bool Builder::is_built(const std::string& fingerprint) {
  if (options_.force || !site_.index_exists()) return false;
  if (fingerprint_of_index(site_.index()) != fingerprint) {
    throw IndexError(fmt::format(
        "{}: an index of other inputs or options, or a damaged one, already exists; replace it "
        "with {}, or choose another {}",
        site_.index().string(), kForceSetting.name(), kIndexSetting.name()));
  }
  accept_as_built();
  return true;
}

void Builder::accept_as_built() {
  monitor().notice(
      fmt::format("{} is already built from these inputs, and up to date", site_.index().string()));
  clean_up();
}

std::optional<Checkpoint> Builder::resumable(const std::string& fingerprint,
                                             std::uint64_t shard_count) {
  auto found = load_checkpoint(site_.current().directory);
  if (!found || found->report.fingerprint != fingerprint) return std::nullopt;
  // Until the sort begins, the work serves any number of shards.
  const bool is_undivided = found->next <= Phase::sort && found->sort.slices.begin == 0;
  if (found->shard_count != shard_count && !is_undivided) return std::nullopt;
  // A kill during publishing leaves no draft, or the older index in its place.
  if (found->next == Phase::publish &&
      fingerprint_of_index(site_.current().draft()) != fingerprint) {
    return std::nullopt;
  }
  announce(*found);
  monitor().notice(fmt::format("resuming the build at its {} phase", phase_name(found->next)));
  found->shard_count = shard_count;
  save_checkpoint(site_.current().directory, *found);
  check_disks(*found, site_.current());
  return found;
}

std::optional<Checkpoint> Builder::prepared() {
  auto found = load_checkpoint(site_.current().directory);
  // Publishing moves the draft away, or exchanges it for the older index.
  const fs::path draft = site_.current().draft();
  const std::string sealed = fingerprint_of_index(draft);
  const bool is_published =
      is_missing(draft) || (!sealed.empty() && (!found || sealed != found->report.fingerprint));
  if (is_published && site_.index_exists()) {
    monitor().notice(fmt::format("{} is already built", site_.index().string()));
    return std::nullopt;
  }
  if (is_published || !found || found->shard_count == 0 || found->next < Phase::sort) {
    throw IndexError(fmt::format("{}: no sharded build is ready here; first run {}",
                                 site_.index().string(), kPrepareStage.name()));
  }
  if (options_.genomes.empty() || !are_regular_files(options_.genomes)) return found;
  options_.genomes = name_genomes(std::move(options_.genomes));
  if (fingerprint_of_input(options_, workspace_) != found->report.fingerprint) {
    throw IndexError(
        fmt::format("{}: the build was prepared from other inputs or options; run {} again",
                    site_.index().string(), kPrepareStage.name()));
  }
  return found;
}

BuildPlan Builder::announce(const Checkpoint& checkpoint) {
  fit_to_memory(checkpoint, workspace_);
  const DiskPlan disk = plan_disk(checkpoint, options_.max_disk, context_.tuning);
  BuildPlan plan{.genomes = checkpoint.shape.genome_count(),
                 .records = checkpoint.shape.record_count,
                 .bases = checkpoint.shape.forward_length() - checkpoint.shape.record_count,
                 .positions = checkpoint.shape.text_length,
                 .memory = workspace_.memory_limit(),
                 .threads = workspace_.threads(),
                 .scratch_directories = workspace_.scratch().directories(),
                 .scratch_bytes = disk.scratch_bytes,
                 .index_bytes = disk.index_bytes};
  if (plan_observer_ != nullptr) monitor().exclusively([&] { plan_observer_->on_plan(plan); });
  return plan;
}

void Builder::check_disks(const Checkpoint& checkpoint, const WorkFiles& files) {
  // Later phases need less than is there already.
  if (checkpoint.next > Phase::sort) return;
  const DiskPlan disk = plan_disk(checkpoint, options_.max_disk, context_.tuning);
  const DiskRoom room{
      .index_directory = directory_of(site_.index()),
      .index_bytes = std::min(context_.tuning.free_disk_bytes, free_disk_bytes(files.directory)),
      .written_bytes = files.result_bytes(),
      .scratch_directory = workspace_.scratch().directories().front(),
      .scratch_bytes = std::min(context_.tuning.free_disk_bytes, workspace_.scratch().room()),
      .is_one_disk = std::ranges::all_of(
          workspace_.scratch().directories(),
          [&](const fs::path& path) { return share_a_disk(path, files.directory); })};
  if (const auto doubt = check_disk_room(disk, room, checkpoint.shard_count > 0)) {
    monitor().warning(*doubt);
  }
  // Small indexes are often made in /tmp, and do no harm there.
  if (disk.least_index_bytes > kMinimumMemory && is_in_memory(files.directory)) {
    monitor().warning(fmt::format(
        "{}: this directory is held in memory, so the build's files take memory beyond the limit; "
        "choose a disk with {}",
        room.index_directory.string(), kIndexSetting.name()));
  }
}

void Builder::run(const WorkFiles& own, const Checkpoint& checkpoint, Phase end) {
  fit_to_memory(checkpoint, workspace_);
  DiskPlan plan = plan_disk(checkpoint, options_.max_disk, context_.tuning);
  keep_scratch_in_memory(checkpoint, plan, workspace_);
  if (workspace_.memory_limit() >= context_.tuning.least_limit_to_recycle) {
    workspace_.memory().recycle_pages();
  }
  Pipeline pipeline(context_, plan, site_.current(), own, checkpoint);
  stating_space(checkpoint, context_, [&] { pipeline.run_until(end); });
}

void Builder::complete(const Checkpoint& checkpoint) {
  run(site_.current(), checkpoint, Phase::publish);
  site_.publish();
  clean_up();
  try {
    log_.begin(Phase::publish);
  } catch (const CancelledError&) {
    // There is nothing left to stop.
  }
}

void Builder::clean_up() {
  try {
    site_.discard_current();
  } catch (const IoError& error) {
    monitor().warning(fmt::format("{}; the index is complete, so delete {} by hand", error.what(),
                                  partial_path(site_.index()).string()));
  }
}

}  // namespace exsa
