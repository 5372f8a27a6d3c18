#include "construct/job/shards.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "construct/job/fingerprint.h"
#include "construct/job/phase_log.h"
#include "construct/job/settings.h"
#include "construct/lcp/irreducible_lcp.h"
#include "construct/sort/branch_file.h"

namespace exsa {
namespace {

bool belongs(const Checkpoint& found, const Checkpoint& prepared, std::uint64_t shard) {
  return found.report.fingerprint == prepared.report.fingerprint &&
         found.shard_count == prepared.shard_count && found.shard == shard;
}

void copy_part(Part part, const WorkFiles& shard, Span entries, std::uint64_t width,
               const WorkFiles& build, const Buffer<std::byte>& buffer, const Progress& progress) {
  const File source = File::open(part_path(shard.draft(), part));
  File target = File::update(part_path(build.draft(), part));
  for (std::uint64_t done = 0; done < entries.size() * width; done += buffer.size()) {
    const std::span bytes = buffer.first(std::min(buffer.size(), entries.size() * width - done));
    source.read(done, bytes);
    target.write(entries.begin * width + done, bytes);
    if (done % (32 * kMiB) == 0) target.start_sync();
    progress(share(done, entries.size() * width));
  }
  target.close();
}

void copy_branches(const WorkFiles& shard, Span ranks, const WorkFiles& build,
                   const Buffer<std::byte>& buffer) {
  const File source = File::open(part_path(shard.draft(), Part::branches));
  BranchFile target(part_path(build.draft(), Part::branches));
  const std::uint64_t step = (buffer.size() - 1) * kDnaBranchesPerByte;
  for (std::uint64_t first = ranks.begin; first < ranks.end; first += step) {
    const Span piece{first, std::min(ranks.end, first + step)};
    const Span bytes = BranchFile::bytes_of(piece);
    source.read(bytes.begin - BranchFile::bytes_of(ranks).begin, buffer.first(bytes.size()));
    target.write(piece, reinterpret_cast<std::uint8_t*>(buffer.data()));
  }
  target.close();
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
  first.report.peak_scratch = 0;
  const Uint128 slices = prepared.sort.slices.end;
  first.sort = {
      .slices = {static_cast<std::uint64_t>(slices * shard / prepared.shard_count),
                 static_cast<std::uint64_t>(slices * (shard + 1) / prepared.shard_count)}};
  make_directory(files.draft());
  save_checkpoint(files.directory, first);
  return first;
}

std::uint64_t shard_digest(const WorkFiles& shard, Workspace& workspace) {
  auto paths = shard.arrays({Part::sa, Part::lcp, Part::prefixes, Part::branches});
  paths.push_back(shard.match_ends());
  return digest_files(paths, workspace);
}

void check_shards(const WorkFiles& build, const Checkpoint& prepared, Workspace& workspace) {
  constexpr std::size_t kMostNamed = 20;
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
    if (!found || found->next != Phase::fill) {
      missing.push_back(shard);
    } else if (shard_digest(build.shard(shard), workspace) != found->shard_digest) {
      remove_tree(build.shard(shard).directory);
      missing.push_back(shard);
    }
  }
  if (missing.empty()) return;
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

void join_shards(const WorkFiles& build, Checkpoint& checkpoint, MemoryBudget& budget,
                 const Progress& progress) {
  const unsigned width = checkpoint.shape.position_bytes();
  const Buffer<std::byte> buffer(budget, kMiB);
  PairFile neighbours(build.neighbours(), width, 0);
  PairFile match_ends(build.match_ends(), match_end_bytes(checkpoint.shape), 0);
  PairFile::Writer neighbour_writer(neighbours, budget);
  PairFile::Writer end_writer(match_ends, budget);

  for (std::uint64_t number = 0; number < checkpoint.shard_count; ++number) {
    const WorkFiles files = build.shard(number);
    const Checkpoint shard = load_checkpoint(files.directory).value();
    const SortProgress& sorted = shard.sort;
    const Progress copying = part_of(progress, share(number, checkpoint.shard_count),
                                     share(number + 1, checkpoint.shard_count));
    copy_part(Part::sa, files, sorted.ranks, width, build, buffer, part_of(copying, 0, 0.7));
    copy_part(Part::lcp, files, sorted.ranks, 1, build, buffer, part_of(copying, 0.7, 0.9));
    copy_part(Part::prefixes, files, sorted.cells, width, build, buffer, part_of(copying, 0.9, 1));
    if (built_branch_bits(checkpoint.shape) > 0) copy_branches(files, sorted.ranks, build, buffer);
    PairFile(files.match_ends(), match_end_bytes(checkpoint.shape), sorted.match_end_count)
        .for_each(budget, [&](Position position, Position end) { end_writer.push(position, end); });
    if (sorted.ranks.size() > 0) neighbour_writer.push(sorted.ranks.begin, sorted.ranks.begin);

    for (const PhaseReport& phase : shard.report.phases) add_phase(checkpoint.report, phase);
    checkpoint.report.peak_scratch =
        std::max(checkpoint.report.peak_scratch, shard.report.peak_scratch);
  }
  neighbour_writer.flush();
  end_writer.flush();
  checkpoint.sort = {.neighbour_count = neighbours.size(), .match_end_count = match_ends.size()};
  neighbours.close();
  match_ends.close();
}

}  // namespace exsa
