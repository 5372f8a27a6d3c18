#include "exsa/build.h"

#include <fmt/format.h>

#include <utility>

#include "construct/job/builder.h"
#include "construct/job/input_memory.h"
#include "io/table/genome_list.h"

namespace exsa {
namespace {

/// Adds the lines that are left to the `count` files so far, and to their `bytes`. It does not look
/// for their files, which would take minutes for millions, so it assumes them beside the list.
[[noreturn]] void refuse_long_list(const std::filesystem::path& list, TableReader& table,
                                   std::uint64_t count, std::uint64_t bytes) {
  const std::string directory = list.parent_path() / "";
  for (; table.next_line(); ++count) {
    const std::string_view line = table.text();
    bytes += input_file_bytes((line.starts_with('/') ? "" : directory) + std::string(line));
  }
  throw UsageError(
      fmt::format("{}: {}", table.input().label(), describe_too_many_inputs(count, bytes)));
}

}  // namespace

std::vector<GenomeFile> listed_genomes(const std::filesystem::path& list,
                                       const Resources& resources) {
  Workspace workspace(resources);
  Monitor& monitor = workspace.monitor();
  // The decoder is gone before the build needs the room that `most_input_bytes` leaves.
  GenomeListReader reader(list, {.warn = [&](const std::string& text) { monitor.warning(text); },
                                 .decoder_memory = decoder_share_of(workspace.memory_limit())});
  std::vector<GenomeFile> genomes;
  std::uint64_t bytes = 0;
  while (std::optional<GenomeFile> genome = reader.next()) {
    bytes += input_file_bytes(genome->path.native(), genome->name);
    genomes.push_back(std::move(*genome));
    if (bytes > most_input_bytes(workspace)) {
      refuse_long_list(list, reader.table(), genomes.size(), bytes);
    }
  }
  return genomes;
}

void build_index(BuildOptions options, const Resources& resources, BuildObserver* observer) {
  Builder(std::move(options), resources, observer).build();
}

BuildPlan plan_build(BuildOptions options, const Resources& resources, BuildObserver* observer) {
  return Builder(std::move(options), resources, observer).plan();
}

void prepare_shards(BuildOptions options, std::uint64_t shard_count, const Resources& resources) {
  Builder(std::move(options), resources, nullptr).prepare(shard_count);
}

void sort_shard(BuildOptions options, std::uint64_t shard, const Resources& resources) {
  Builder(std::move(options), resources, nullptr, {}, File::Lock::shared).sort_shard(shard);
}

void finish_shards(BuildOptions options, const Resources& resources) {
  Builder(std::move(options), resources, nullptr).finish();
}

}  // namespace exsa
