#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "construct/sort/sort_pass.h"
#include "index/manifest.h"
#include "util/span.h"

namespace exsa {

inline constexpr std::string_view kCheckpointName = "checkpoint.json";

/// The phases of a build, in order. A checkpoint follows each, and `rank` and `sort` have several.
enum class Phase { pack, sample, name, rank, compare, fill, sort, join, seal, publish };

std::string_view phase_name(Phase phase);

/// All that a build needs to go on, beside its files. It is saved only after they are durable.
struct Checkpoint {
  Phase next = Phase::pack;
  IndexShape shape;
  BuildReport report;
  std::uint64_t packed_bytes = 0;  ///< The text and the tables of records.
  Sampling sampling = Sampling::minimisers;
  std::uint64_t sample_count = 0;
  NameCounts names;
  std::vector<NameCounts> rank_steps;
  std::uint64_t longest_match = 0;  ///< Of two samples.
  std::uint64_t shard_count = 0;    ///< Zero for a build on one machine.
  std::uint64_t shard = 0;          ///< In the checkpoint of a shard, which one it is.
  std::uint64_t shard_digest = 0;   ///< Of its results, once it is complete.
  SortProgress sort;
  /// The least size of each file that the build still needs, by its path beside the checkpoint.
  /// Clusters purge old files from their scratch disks, and that must not go unnoticed.
  std::map<std::string, std::uint64_t> files;
};

/// Whether the sort leaves followers out. That pays once a third of the samples repeat a key.
bool has_runs(const Checkpoint& checkpoint);

void save_checkpoint(const std::filesystem::path& directory, const Checkpoint& checkpoint);
/// Empty if there is none, if it or its files are damaged, or if another release of exsa made it.
std::optional<Checkpoint> load_checkpoint(const std::filesystem::path& directory);

}  // namespace exsa
