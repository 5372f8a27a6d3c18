#include "construct/job/builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "construct/job/fingerprint.h"
#include "construct/job/shards.h"
#include "construct/pack/genome_files.h"
#include "construct/pack/pack.h"
#include "extmem/scatter.h"
#include "util/units.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// For the names, the paths and the tables that tell them apart.
constexpr std::uint64_t kBytesPerGenomeFile = 1024;

BuildOptions checked(BuildOptions options, const Resources& resources) {
  check_memory_limit(resources.memory);
  if (options.both_strands && options.alphabet != Alphabet::dna) {
    throw UsageError("only DNA has two strands; drop --both-strands or use --alphabet dna");
  }
  return options;
}

/// Fan-out makes the least memory of a thread grow with the text. So this gives up threads, or if
/// one is too many, throws UsageError with a `--memory` that works.
void fit_to_memory(const Checkpoint& checkpoint, Workspace& workspace) {
  const std::uint64_t available = workspace.memory().available();
  const std::uint64_t for_thread =
      std::max(kMiB, Scatter::least_thread_memory(checkpoint.sample_count));
  const std::uint64_t least = std::max(for_thread, least_lcp_memory(checkpoint.shape.text_length));
  if (least > available) {
    const std::uint64_t held = workspace.memory().capacity() - available;
    throw UsageError(fmt::format("{} positions need more memory; use --memory {} or more",
                                 format_count(checkpoint.shape.text_length),
                                 format_size(round_up((least + held) / 8 * 9 + 10 * kMiB, kMiB))));
  }
  workspace.limit_threads(static_cast<unsigned>(available / for_thread));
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
      site_(options_.index, lock),
      workspace_(resources, directory_of(site_.index())),
      genome_list_lease_(workspace_.memory(), options_.genomes.size() * kBytesPerGenomeFile),
      log_(observer),
      context_{.options = options_, .tuning = tuning, .workspace = workspace_, .log = log_} {
  workspace_.shrink_buffers_to(tuning.largest_buffer);
  workspace_.scratch().open();
}

BuildPlan Builder::plan() {
  options_.genomes = name_genomes(std::move(options_.genomes));
  return announce(read_input(context_, site_.fresh_incoming()));
}

void Builder::build() {
  if (auto checkpoint = start_or_resume(0)) complete(*checkpoint);
}

void Builder::prepare(std::uint64_t shard_count) {
  if (auto checkpoint = start_or_resume(shard_count)) {
    run(site_.current(), *checkpoint, Phase::sort);
  }
}

void Builder::sort_shard(std::uint64_t shard) {
  const auto build = prepared();
  if (!build || build->next > Phase::sort) return;
  if (shard >= build->shard_count) {
    throw UsageError(fmt::format("the build was prepared for {} shards; give --shard 0 to {}",
                                 build->shard_count, build->shard_count - 1));
  }
  const WorkFiles files = site_.current().shard(shard);
  make_directory(files.directory);
  const File lock = lock_directory(files.directory, File::Lock::exclusive);
  run(files, open_shard(site_.current(), *build, shard), Phase::fill);
}

void Builder::finish() {
  auto checkpoint = prepared();
  if (!checkpoint) return site_.discard_current();
  if (checkpoint->next == Phase::sort) {
    check_shards(site_.current(), *checkpoint, workspace_);
    checkpoint->next = Phase::join;
  }
  complete(*checkpoint);
}

std::optional<Checkpoint> Builder::start_or_resume(std::uint64_t shard_count) {
  options_.genomes = name_genomes(std::move(options_.genomes));
  site_.index_exists();  // Refuses a foreign directory now, not after the work.
  const bool can_read_twice = are_regular_files(options_.genomes);
  std::string digest;
  if (can_read_twice) {
    digest = fingerprint_of_input(options_, options_.genomes, workspace_);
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
    log_.warning("the input has only breaks, so nothing can match");
  }
  announce(checkpoint);

  if (!is_missing(site_.current().directory)) {
    log_.notice(
        "the unfinished build here is damaged or of other inputs or options, so this one starts "
        "anew");
  }
  checkpoint.report.fingerprint = digest;
  checkpoint.shard_count = shard_count;
  save_checkpoint(incoming.directory, checkpoint);
  site_.adopt_incoming();
  return checkpoint;
}

bool Builder::is_built(const std::string& fingerprint) {
  if (options_.force || !site_.index_exists()) return false;
  if (fingerprint_of_index(site_.index()) != fingerprint) {
    throw IndexError(fmt::format(
        "{}: an index of other inputs or options, or a damaged one, already exists; replace it "
        "with --force, or choose another -o",
        site_.index().string()));
  }
  log_.notice(
      fmt::format("{} is already built from these inputs, and up to date", site_.index().string()));
  site_.discard_current();
  return true;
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
  log_.notice(fmt::format("resuming the build at its {} phase", phase_name(found->next)));
  found->shard_count = shard_count;
  save_checkpoint(site_.current().directory, *found);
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
    log_.notice(fmt::format("{} is already built", site_.index().string()));
    return std::nullopt;
  }
  if (is_published || !found || found->shard_count == 0 || found->next < Phase::sort) {
    throw IndexError(fmt::format(
        "{}: no sharded build is ready here; first run exsa build --stage prepare --shards N",
        site_.index().string()));
  }
  if (!options_.genomes.empty() && are_regular_files(options_.genomes) &&
      fingerprint_of_input(options_, name_genomes(options_.genomes), workspace_) !=
          found->report.fingerprint) {
    throw IndexError(fmt::format(
        "{}: the build was prepared from other inputs or options; run --stage prepare again",
        site_.index().string()));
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
  log_.plan(plan);
  return plan;
}

void Builder::run(const WorkFiles& own, const Checkpoint& checkpoint, Phase end) {
  fit_to_memory(checkpoint, workspace_);
  Pipeline pipeline(context_, plan_disk(checkpoint, options_.max_disk, context_.tuning),
                    site_.current(), own, checkpoint);
  stating_space(checkpoint, context_, [&] { pipeline.run_until(end); });
}

void Builder::complete(const Checkpoint& checkpoint) {
  run(site_.current(), checkpoint, Phase::publish);
  site_.publish();
  log_.begin(Phase::publish);
}

void build_index(const BuildOptions& options, const Resources& resources, BuildObserver* observer) {
  Builder(options, resources, observer).build();
}

BuildPlan plan_build(const BuildOptions& options, const Resources& resources,
                     BuildObserver* observer) {
  return Builder(options, resources, observer).plan();
}

}  // namespace exsa
