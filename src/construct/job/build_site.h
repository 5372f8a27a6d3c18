#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "index/manifest.h"
#include "io/file/file.h"

namespace exsa {

/// The files of a build, or of one of its shards.
struct WorkFiles {
  std::filesystem::path directory;

  /// The index in the making.
  std::filesystem::path draft() const { return directory / "index"; }
  std::filesystem::path marks() const { return directory / "marks"; }
  std::filesystem::path names() const { return directory / "names"; }
  std::filesystem::path ranks() const { return directory / "ranks"; }
  std::filesystem::path sample_quantiles() const { return directory / "sample-quantiles"; }
  std::filesystem::path quantiles() const { return directory / "quantiles"; }
  std::filesystem::path neighbours() const { return directory / "neighbours"; }
  std::filesystem::path match_ends() const { return directory / "match-ends"; }
  WorkFiles shard(std::uint64_t number) const {
    return {directory / ("shard-" + std::to_string(number))};
  }

  /// The paths of those of `parts` that the draft has.
  std::vector<std::filesystem::path> arrays(const std::vector<Part>& parts) const;
  /// The size of each of these files that is there, and of the draft's, by its relative path.
  std::map<std::string, std::uint64_t> sizes() const;
  /// The size of all but the draft.
  std::uint64_t temporary_bytes() const;
  /// Evicts them all from the page cache.
  void drop_cache() const;
};

/// Takes the lock of a directory, and throws IndexError if another process is in the way.
File lock_directory(const std::filesystem::path& directory, File::Lock kind);

/// The locked directory INDEX.partial, in which an index is built. It goes away with this object,
/// unless it holds a checkpoint.
class BuildSite {
 public:
  /// Throws IndexError if the directory is another's, or if it is in use.
  BuildSite(const std::filesystem::path& index, File::Lock kind);
  BuildSite(const BuildSite&) = delete;
  BuildSite& operator=(const BuildSite&) = delete;
  ~BuildSite();

  const std::filesystem::path& index() const { return index_; }
  /// The build that the checkpoint describes.
  WorkFiles current() const { return {directory_ / "current"}; }
  /// An empty place for the first phases. Until they succeed, an older build stays resumable.
  WorkFiles fresh_incoming() const;
  /// Puts the incoming build in the place of the current one.
  void adopt_incoming() const;

  /// Whether the index's path is taken. Throws IndexError if it is taken by anything that exsa
  /// did not make, which must never be deleted.
  bool index_exists() const;
  /// Moves the finished draft to the index's path, in one step where the file system can.
  void publish() const;
  void discard_current() const;

 private:
  std::filesystem::path index_;
  std::filesystem::path directory_;
  File::Lock kind_;
  File lock_;
};

}  // namespace exsa
