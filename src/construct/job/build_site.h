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
  std::filesystem::path key_lcps() const { return directory / "key-lcps"; }
  std::filesystem::path sample_lcps() const { return directory / "sample-lcps"; }
  std::filesystem::path sample_positions() const { return directory / "sample-positions"; }
  std::filesystem::path run_heads() const { return directory / "run-heads"; }
  std::filesystem::path run_lengths() const { return directory / "run-lengths"; }
  std::filesystem::path edges() const { return directory / "edges"; }
  std::filesystem::path rank_step(std::size_t number) const;
  WorkFiles shard(std::uint64_t number) const {
    return {directory / ("shard-" + std::to_string(number))};
  }

  /// All of the above that are there, but for the draft and the shards.
  std::vector<std::filesystem::path> temporary_files() const;
  /// The size of each of these files that is there, and of the draft's, by its relative path.
  std::map<std::string, std::uint64_t> sizes() const;
  /// The size of all but the draft.
  std::uint64_t temporary_bytes() const;
  /// The disk space that the draft and the shards take so far.
  std::uint64_t result_bytes() const;
};

struct DirectoryLock {
  File file;
  bool is_held;  ///< False if the file system has no locks.
};

/// Takes the lock of a directory, and throws IndexError if another process is in the way.
DirectoryLock lock_directory(const std::filesystem::path& directory, File::Lock kind);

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
  bool is_locked() const { return lock_.is_held; }
  /// Whether an earlier process has not cleared the directory away.
  bool was_left_behind() const { return was_left_behind_; }
  /// The build that the checkpoint describes.
  WorkFiles current() const { return {directory_ / "current"}; }
  /// An empty place for the first phases. Until they succeed, an older build stays resumable.
  WorkFiles fresh_incoming() const;
  /// Puts the incoming build in the place of the current one.
  void adopt_incoming() const;

  /// Whether the index's path is taken. Throws IndexError if it is taken by anything that exsa
  /// did not make, which must never be deleted.
  bool index_exists() const;
  /// Moves the finished draft to the index's path, in one step where the file system can. It takes
  /// over the permissions of what it replaces, which is left for `discard_current`.
  void publish() const;
  /// Undoes the first half of a `publish` that took two steps, if a kill came between them.
  void restore_older_index() const;
  void discard_current() const { discard(current().directory); }

 private:
  std::filesystem::path older() const { return current().directory / "older"; }
  void replace_older_index() const;
  void discard(const std::filesystem::path& work) const;
  std::vector<std::filesystem::path> discarded() const;

  std::filesystem::path index_;
  std::filesystem::path directory_;
  File::Lock kind_;
  bool was_left_behind_;
  DirectoryLock lock_;
};

}  // namespace exsa
