#include "exsa/build.h"

#include <utility>

#include "construct/job/builder.h"
#include "io/job_limits.h"
#include "io/table/genome_list.h"

namespace exsa {

std::vector<GenomeFile> listed_genomes(const std::filesystem::path& list,
                                       const Resources& resources) {
  Monitor monitor(resources.observer);
  const InputOptions options{.warn = [&](const std::string& message) { monitor.warning(message); },
                             .decoder_memory = decoder_share_of(
                                 resources.memory == 0 ? default_memory() : resources.memory)};
  std::vector<GenomeFile> genomes;
  for (GenomeListEntry& entry : read_genome_list(list, options)) {
    genomes.push_back({.path = std::move(entry.path), .name = std::move(entry.name)});
  }
  return genomes;
}

void build_index(const BuildOptions& options, const Resources& resources, BuildObserver* observer) {
  Builder(options, resources, observer).build();
}

BuildPlan plan_build(const BuildOptions& options, const Resources& resources,
                     BuildObserver* observer) {
  return Builder(options, resources, observer).plan();
}

void prepare_shards(const BuildOptions& options, std::uint64_t shard_count,
                    const Resources& resources) {
  Builder(options, resources, nullptr).prepare(shard_count);
}

void sort_shard(const BuildOptions& options, std::uint64_t shard, const Resources& resources) {
  Builder(options, resources, nullptr, {}, File::Lock::shared).sort_shard(shard);
}

void finish_shards(const BuildOptions& options, const Resources& resources) {
  Builder(options, resources, nullptr).finish();
}

}  // namespace exsa
