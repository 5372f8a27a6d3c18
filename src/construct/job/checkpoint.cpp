#include "construct/job/checkpoint.h"

#include <array>

#include "exsa/index.h"
#include "index/manifest_json.h"

namespace exsa {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Span, begin, end)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NameCounts, length, limit, tied, tied_names)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(WrittenArrays, ranks, slots, large_bytes, open_branches,
                                   edge_bytes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SortProgress, slices, has_begun, written)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Checkpoint, next, shape, report, packed_bytes, sampling,
                                   sample_count, names, rank_steps, longest_match, shard_count,
                                   shard, shard_digest, sort, files)

namespace {

/// The checkpoint's key in its file. Raise the number when the work files change, so that builds
/// that call themselves the same version cannot resume each other's.
constexpr const char* kLayoutKey = "layout 4";

}  // namespace

std::string_view phase_name(Phase phase) {
  constexpr std::array<std::string_view, 10> kNames{"pack", "sample", "name", "rank", "compare",
                                                    "fill", "sort",   "join", "seal", "publish"};
  return kNames.at(static_cast<std::size_t>(phase));
}

bool has_runs(const Checkpoint& checkpoint) {
  const NameCounts& names = checkpoint.names;
  return checkpoint.sampling == Sampling::minimisers &&
         3 * (names.tied - names.tied_names) > names.length;
}

void save_checkpoint(const std::filesystem::path& directory, const Checkpoint& checkpoint) {
  write_atomically(directory / kCheckpointName,
                   nlohmann::json{{kLayoutKey, checkpoint}}.dump(2) + '\n');
}

std::optional<Checkpoint> load_checkpoint(const std::filesystem::path& directory) {
  if (is_missing(directory / kCheckpointName)) return std::nullopt;
  try {
    auto checkpoint = nlohmann::json::parse(read_small_file(directory / kCheckpointName))
                          .at(kLayoutKey)
                          .get<Checkpoint>();
    for (const auto& [name, bytes] : checkpoint.files) {
      if (is_missing(directory / name) || File::open(directory / name).size() < bytes) {
        return std::nullopt;
      }
    }
    if (checkpoint.report.version != version()) return std::nullopt;
    return checkpoint;
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace exsa
