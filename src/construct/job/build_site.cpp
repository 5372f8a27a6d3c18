#include "construct/job/build_site.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "index/stored_index.h"
#include "io/file/fault_injection.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kLockName = "exsa.lock";

/// A build works beside the real directory, where a rename can reach it.
fs::path resolve(const fs::path& index) {
  if (index.empty()) throw UsageError("the index has no path; give one with -o");
  const fs::path path = trim_index_path(index);
  const bool is_indirect =
      fs::is_symlink(path) || path.filename() == "." || path.filename() == "..";
  return is_indirect ? trim_index_path(fs::weakly_canonical(path)) : path;
}

File claim(const fs::path& directory, File::Lock kind) {
  std::error_code reported_below;
  fs::create_directories(directory_of(directory), reported_below);
  make_directory(directory);
  if (!fs::is_directory(directory) ||
      (is_missing(directory / kLockName) && !fs::is_empty(directory))) {
    throw IndexError(fmt::format(
        "{}: exsa needs this name for its work, but did not make it; move it or choose another -o",
        directory.string()));
  }
  return lock_directory(directory, kind);
}

bool is_index_file(const fs::directory_entry& entry) {
  const std::string name = entry.path().filename();
  return !entry.is_directory() &&
         (name == kManifestName || name == kChecksumsName || name == kBranchChecksumsName ||
          std::ranges::find(kPartNames, name) != kPartNames.end());
}

}  // namespace

std::vector<fs::path> WorkFiles::arrays(const std::vector<Part>& parts) const {
  std::vector<fs::path> paths;
  for (const Part part : parts) {
    // Only the branches are optional. Any other file that has gone must cause an error.
    if (part != Part::branches || !is_missing(part_path(draft(), part)))
      paths.push_back(part_path(draft(), part));
  }
  return paths;
}

std::map<std::string, std::uint64_t> WorkFiles::sizes() const {
  std::vector<fs::path> paths{marks(), names(), ranks(), quantiles(), neighbours(), match_ends()};
  for (const std::string_view name : kPartNames) paths.push_back(draft() / name);
  std::map<std::string, std::uint64_t> found;
  for (const fs::path& path : paths) {
    if (!is_missing(path)) found.emplace(path.lexically_relative(directory), fs::file_size(path));
  }
  return found;
}

std::uint64_t WorkFiles::temporary_bytes() const {
  std::uint64_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(directory)) {
    // A checkpoint in the background may have removed the file since.
    std::error_code is_gone;
    if (const std::uint64_t size = entry.file_size(is_gone); !is_gone) bytes += size;
  }
  return bytes;
}

void WorkFiles::drop_cache() const {
  for (const auto& entry : fs::recursive_directory_iterator(directory)) {
    // Closing any descriptor of a file would free its lock where flock is emulated, as on NFS.
    if (entry.is_regular_file() && entry.path().filename() != kLockName) {
      File::open(entry.path()).drop_cache();
    }
  }
}

File lock_directory(const fs::path& directory, File::Lock kind) {
  File lock = File::update(directory / kLockName);
  struct stat status {};
  // A lock on a file that its last holder has just removed keeps nobody out.
  if (lock.try_lock(kind) == File::LockOutcome::held_by_another ||
      (::fstat(lock.descriptor(), &status) == 0 && status.st_nlink == 0)) {
    throw IndexError(
        fmt::format("{}: another build is already working here; wait for it, or choose another -o",
                    directory.string()));
  }
  return lock;
}

BuildSite::BuildSite(const fs::path& index, File::Lock kind)
    : index_(resolve(index)),
      directory_(partial_path(index_)),
      kind_(kind),
      lock_(claim(directory_, kind)) {}

BuildSite::~BuildSite() {
  // What cannot be removed now is removed by the next build.
  std::error_code ignored;
  if (kind_ == File::Lock::exclusive) {
    for (const char* name : {"incoming", "discarded"}) fs::remove_all(directory_ / name, ignored);
  }
  if (!is_missing(current().directory)) return;
  // NFS keeps a removed file that is still open under another name, so the lock is closed too.
  fs::remove(directory_ / kLockName, ignored);
  { const File closed = std::move(lock_); }
  fs::remove(directory_, ignored);
}

WorkFiles BuildSite::fresh_incoming() const {
  WorkFiles incoming{directory_ / "incoming"};
  remove_tree(incoming.directory);
  make_directory(incoming.directory);
  make_directory(incoming.draft());
  return incoming;
}

void BuildSite::discard_current() const {
  if (is_missing(current().directory)) return;
  // Renamed first, so that a kill never leaves a checkpoint without its files.
  remove_tree(directory_ / "discarded");
  rename_durably(current().directory, directory_ / "discarded");
  remove_tree(directory_ / "discarded");
}

void BuildSite::adopt_incoming() const {
  discard_current();
  rename_durably(directory_ / "incoming", current().directory);
}

bool BuildSite::index_exists() const {
  if (is_missing(index_) || (fs::is_directory(index_) && fs::is_empty(index_))) return false;
  const bool is_index =
      fs::is_directory(index_) && std::all_of(fs::directory_iterator(index_), {}, is_index_file) &&
      std::distance(fs::directory_iterator(index_), {}) > std::ssize(kPartNames) / 2;
  if (!is_index) {
    throw IndexError(fmt::format(
        "{}: this is not an index, or holds other files too, so even --force will not replace it; "
        "choose another -o",
        index_.string()));
  }
  return true;
}

void BuildSite::publish() const {
  const fs::path draft = current().draft();
  if (!index_exists()) {
    rename_durably(draft, index_);
  } else if (FaultInjection::error_for("exchange") == 0 &&
             ::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, index_.c_str(), RENAME_EXCHANGE) == 0) {
    File::open(directory_of(index_)).sync();
  } else {
    const fs::path older = current().directory / "older";
    try {
      rename_durably(index_, older);
      rename_durably(draft, index_);
    } catch (const IoError&) {
      std::error_code ignored;
      if (is_missing(index_)) fs::rename(older, index_, ignored);
      throw;
    }
  }
  discard_current();
}

}  // namespace exsa
