#include "construct/job/shards.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "construct/job/fingerprint.h"
#include "construct/job/phase_log.h"
#include "construct/job/settings.h"
#include "index/lcp_coding.h"
#include "util/pacer.h"

namespace exsa {
namespace {

bool belongs(const Checkpoint& found, const Checkpoint& prepared, std::uint64_t shard) {
  return found.report.fingerprint == prepared.report.fingerprint &&
         found.shard_count == prepared.shard_count && found.shard == shard;
}

constexpr std::size_t kMostNamed = 20;

[[noreturn]] void refuse_missing(const WorkFiles& build, const Checkpoint& prepared,
                                 const std::vector<std::uint64_t>& missing) {
  std::string others;
  if (missing.size() > 1) {
    others = fmt::format(", and again for each of {}{}",
                         fmt::join(missing.begin() + 1, missing.end(), ", "),
                         missing.size() == kMostNamed ? ", ..." : "");
  }
  throw IndexError(
      fmt::format("{}: shard {} of {} is missing, unfinished or damaged; run {} with {}{}",
                  build.shard(missing[0]).directory.string(), missing[0], prepared.shard_count,
                  kSortStage.name(), kShardSetting.with(std::to_string(missing[0])), others));
}

struct SortedShard {
  WrittenArrays written;
  std::uint64_t large_offset;  ///< Where its part of `lcp.large` goes.
};

void copy_large_values(const WorkFiles& own, const SortedShard& shard, ArrayFiles& files,
                       MemoryBudget& budget, const Progress& progress) {
  const WrittenArrays& written = shard.written;
  if (written.ranks.size() == 0) return;
  PagedFile digits(DataFile(part_path(own.draft(), Part::lcp_large)), budget,
                   Caching::sequential());
  IntegerWriter large = files.writer(Part::lcp_large, 1, budget);
  large.move_to(shard.large_offset);
  for (std::uint64_t done = 0; done < written.large_bytes;
       done = large.index() - shard.large_offset) {
    large.append_bytes(digits.from(done));
    progress(share(done, written.large_bytes));
  }
  large.flush();

  IntegerReader offsets(DataFile(part_path(own.draft(), Part::lcp_directory)), 8, budget,
                        Caching::sequential());
  IntegerWriter directory = files.writer(Part::lcp_directory, 8, budget);
  directory.move_to(divide_up(written.ranks.begin, kLcpBlock));
  for (std::uint64_t block = 0; block < offsets.size(); ++block) {
    directory.push(shard.large_offset + offsets[block]);
  }
  directory.flush();
}

/// Reading all pages would keep one machine busy for as long as the shards took. Some show writes
/// that the file system has lost, and any other damage stops the first query that meets it.
bool seems_intact(const ArrayFiles& files, Span ranks, const IndexShape& shape) {
  constexpr std::uint64_t kTries = 128;
  const std::uint64_t step = std::max(ranks.size() / kTries, kPageBytes / shape.position_bytes());
  for (std::uint64_t rank = ranks.begin; rank < ranks.end; rank += step) {
    if (!files.is_intact(Part::sa, rank * shape.position_bytes()) ||
        !files.is_intact(Part::lcp, rank)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Checkpoint open_shard(const WorkFiles& build, const Checkpoint& prepared, std::uint64_t shard) {
  const WorkFiles files = build.shard(shard);
  if (const auto found = load_checkpoint(files.directory);
      found && belongs(*found, prepared, shard)) {
    return *found;
  }
  Checkpoint first = prepared;
  first.shard = shard;
  first.files.clear();
  first.report.phases.clear();
  first.report.peak_scratch = first.report.scratch_traffic = first.report.stxxl_traffic = 0;
  const Uint128 slices = prepared.sort.slices.end;
  first.sort = {
      .slices = {static_cast<std::uint64_t>(slices * shard / prepared.shard_count),
                 static_cast<std::uint64_t>(slices * (shard + 1) / prepared.shard_count)}};
  // Files are written in place, so those of another shard would keep their longer ends.
  remove_tree(files.draft());
  remove_tree(files.edges());
  make_directory(files.draft());
  save_checkpoint(files.directory, first);
  return first;
}

std::uint64_t shard_digest(const WorkFiles& shard, Workspace& workspace) {
  std::vector<std::string> paths{part_path(shard.draft(), Part::lcp_large),
                                 part_path(shard.draft(), Part::lcp_directory), shard.edges()};
  // A shard without slices has no files.
  std::erase_if(paths, is_missing);
  return digest_files({paths.begin(), paths.end()}, workspace);
}

void check_shards(const WorkFiles& build, const Checkpoint& prepared, Workspace& workspace) {
  std::vector<std::uint64_t> missing;
  for (std::uint64_t shard = 0; shard < prepared.shard_count && missing.size() < kMostNamed;
       ++shard) {
    const auto found = load_checkpoint(build.shard(shard).directory);
    if (found && !belongs(*found, prepared, shard)) {
      throw IndexError(
          fmt::format("{}: this is not shard {} of this build; make that by {} with {}",
                      build.shard(shard).directory.string(), shard, kSortStage.name(),
                      kShardSetting.with(std::to_string(shard))));
    }
    if (!found || found->next != Phase::join) {
      missing.push_back(shard);
    } else if (shard_digest(build.shard(shard), workspace) != found->shard_digest) {
      remove_tree(build.shard(shard).directory);
      missing.push_back(shard);
    }
  }
  if (!missing.empty()) refuse_missing(build, prepared, missing);
}

std::vector<std::filesystem::path> join_shards(const WorkFiles& build, Checkpoint& checkpoint,
                                               Workspace& workspace, const Progress& progress) {
  ArrayFiles files(build.draft(), checkpoint.shape, std::nullopt, {}, workspace.scratch().direct());
  std::vector<SortedShard> shards;
  std::uint64_t large_bytes = 0;
  BuildReport& report = checkpoint.report;
  for (std::uint64_t number = 0; number < checkpoint.shard_count; ++number) {
    const Checkpoint shard = load_checkpoint(build.shard(number).directory).value();
    const WrittenArrays& written = shard.sort.written;
    shards.push_back({written, std::exchange(large_bytes, large_bytes + written.large_bytes)});
    if (written.edge_bytes > 0) {
      files.add_edges(build.shard(number).edges(), written.edge_bytes, workspace.memory());
    }
    for (const PhaseReport& phase : shard.report.phases) add_phase(report, phase);
    report.peak_scratch = std::max(report.peak_scratch, shard.report.peak_scratch);
    report.scratch_traffic += shard.report.scratch_traffic;
    report.stxxl_traffic += shard.report.stxxl_traffic;
  }

  SharedProgress copying(progress, shards.size() * kMiB);
  run_tasks(workspace.threads(), shards.size(), [&](TaskQueue& tasks) {
    while (const auto number = tasks.next()) {
      const SortedShard& shard = shards[*number];
      copy_large_values(build.shard(*number), shard, files, workspace.memory(), copying.task(kMiB));
      if (seems_intact(files, shard.written.ranks, checkpoint.shape)) continue;
      remove_tree(build.shard(*number).directory);
      refuse_missing(build, checkpoint, {*number});
    }
  });
  return files.close();
}

}  // namespace exsa
