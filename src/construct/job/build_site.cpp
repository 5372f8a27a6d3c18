#include "construct/job/build_site.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <thread>
#include <vector>

#include "construct/job/checkpoint.h"
#include "construct/job/settings.h"
#include "index/stored_index.h"
#include "io/file/fault_injection.h"
#include "io/file/permissions.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kLockName = "exsa.lock";

constexpr std::string_view kDiscardedStem = "discarded";
constexpr std::string_view kRankStepStem = "rank-step-";

/// A build works beside the real directory, where a rename can reach it.
fs::path resolve(const fs::path& index) {
  if (index.empty()) {
    throw UsageError(fmt::format("the index has no path; give one with {}", kIndexSetting.name()));
  }
  const fs::path path = trim_index_path(index);
  const bool is_indirect =
      fs::is_symlink(path) || path.filename() == "." || path.filename() == "..";
  return is_indirect ? trim_index_path(fs::weakly_canonical(path)) : path;
}

/// NFS, FUSE, AFS and SMB keep a removed file under such a name while any process has it open.
bool is_removed_but_open(const std::string& name) {
  return std::ranges::any_of(std::array{".nfs", ".fuse_hidden", ".__afs", ".__smb"},
                             [&](const char* start) { return name.starts_with(start); });
}

bool is_index_file(const fs::directory_entry& entry) {
  const std::string name = entry.path().filename();
  return !entry.is_directory() &&
         (name == kManifestName || name == kChecksumsName || name == kBranchChecksumsName ||
          is_removed_but_open(name) || std::ranges::find(kPartNames, name) != kPartNames.end());
}

bool is_temporary_name(const std::string& name) {
  const WorkFiles files;
  const std::array names{files.marks(),       files.names(),
                         files.ranks(),       files.sample_quantiles(),
                         files.quantiles(),   files.neighbours(),
                         files.match_ends(),  files.key_lcps(),
                         files.sample_lcps(), files.sample_positions(),
                         files.run_heads(),   files.run_lengths(),
                         files.edges()};
  return name.starts_with(kRankStepStem) || std::ranges::find(names, fs::path(name)) != names.end();
}

/// Whether a build makes something of this name in INDEX.partial, at any depth.
bool is_work_file(const fs::directory_entry& entry) {
  const std::string name = entry.path().filename();
  if (entry.is_directory()) {
    return name == "current" || name == "incoming" || name == "index" || name == "older" ||
           name.starts_with("shard-") || name.starts_with(kDiscardedStem);
  }
  return is_index_file(entry) || name == kLockName || name.starts_with(kCheckpointName) ||
         name.starts_with(kManifestName) || is_temporary_name(name);
}

DirectoryLock claim(const fs::path& directory, File::Lock kind) {
  std::error_code reported_below;
  fs::create_directories(directory_of(directory), reported_below);
  make_directory(directory);
  // The lock file marks the directory as exsa's, but a purge of old files may have taken it.
  if (!fs::is_directory(directory) ||
      (is_missing(directory / kLockName) &&
       !std::all_of(fs::recursive_directory_iterator(directory), {}, is_work_file))) {
    throw IndexError(fmt::format(
        "{}: exsa needs this name for its work, but did not make it; move it or choose another {}",
        directory.string(), kIndexSetting.name()));
  }
  return lock_directory(directory, kind);
}

bool is_mount_point(const fs::path& path) {
  struct statx status {};
  return ::statx(AT_FDCWD, path.c_str(), 0, 0, &status) == 0 &&
         (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
}

/// Moving a directory takes the right to write to it.
void let_owner_write(const fs::path& directory) {
  std::error_code shows_when_it_matters;
  fs::permissions(directory, fs::perms::owner_all, fs::perm_options::add, shows_when_it_matters);
}

}  // namespace

fs::path WorkFiles::rank_step(std::size_t number) const {
  return directory / fmt::format("{}{}", kRankStepStem, number);
}

std::vector<fs::path> WorkFiles::temporary_files() const {
  std::vector<fs::path> paths;
  for (const auto& entry : fs::directory_iterator(directory)) {
    if (is_temporary_name(entry.path().filename())) paths.push_back(entry.path());
  }
  return paths;
}

std::map<std::string, std::uint64_t> WorkFiles::sizes() const {
  std::vector<fs::path> paths = temporary_files();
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

std::uint64_t WorkFiles::result_bytes() const {
  std::uint64_t total = 0;
  for (const auto& entry : fs::recursive_directory_iterator(directory)) {
    // The arrays have their full size from the start, but holes take no space.
    struct stat status {};
    if (entry.path().parent_path() != directory && ::stat(entry.path().c_str(), &status) == 0 &&
        S_ISREG(status.st_mode)) {
      total += std::min(status.st_size, status.st_blocks * 512);
    }
  }
  return total;
}

DirectoryLock lock_directory(const fs::path& directory, File::Lock kind) {
  File lock = File::update(directory / kLockName);
  // A build that has just been killed holds its lock until its last write is through.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  File::LockOutcome outcome = lock.try_lock(kind);
  while (outcome == File::LockOutcome::held_by_another &&
         std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    outcome = lock.try_lock(kind);
  }
  struct stat status {};
  // A lock on a file that its last holder has just removed keeps nobody out.
  if (outcome == File::LockOutcome::held_by_another ||
      (::fstat(lock.descriptor(), &status) == 0 && status.st_nlink == 0)) {
    throw IndexError(
        fmt::format("{}: another build is already working here; wait for it, or choose another {}",
                    directory.string(), kIndexSetting.name()));
  }
  return {std::move(lock), outcome == File::LockOutcome::taken};
}

BuildSite::BuildSite(const fs::path& index, File::Lock kind)
    : index_(resolve(index)),
      directory_(partial_path(index_)),
      kind_(kind),
      was_left_behind_(!is_missing(directory_)),
      lock_(claim(directory_, kind)) {}

BuildSite::~BuildSite() {
  // What cannot be removed now is removed by the next build.
  std::error_code ignored;
  if (kind_ == File::Lock::exclusive) {
    for (const fs::path& path : discarded()) fs::remove_all(path, ignored);
    fs::remove_all(directory_ / "incoming", ignored);
  }
  if (!is_missing(current().directory)) return;
  // NFS keeps a removed file that is still open under another name, so the lock is closed too.
  fs::remove(directory_ / kLockName, ignored);
  { const File closed = std::move(lock_.file); }
  fs::remove(directory_, ignored);
}

std::vector<fs::path> BuildSite::discarded() const {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(directory_, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename().native().starts_with(kDiscardedStem)) paths.push_back(*entry);
  }
  return paths;
}

WorkFiles BuildSite::fresh_incoming() const {
  WorkFiles incoming{directory_ / "incoming"};
  discard(incoming.directory);
  make_directory(incoming.directory);
  // Those who may not read the older index may not read its successor's draft.
  if (fs::is_directory(index_)) {
    copy_permissions(index_, File::open(incoming.directory).descriptor());
    let_owner_write(incoming.directory);
  }
  make_directory(incoming.draft());
  return incoming;
}

void BuildSite::discard(const fs::path& work) const {
  if (is_missing(work)) return;
  // Renamed first, so that a kill never leaves a checkpoint without its files. What was discarded
  // earlier may still be there, if a process on NFS has it open.
  fs::path target;
  for (unsigned number = 0; target.empty() || !is_missing(target); ++number) {
    target = directory_ / fmt::format("{}-{}", kDiscardedStem, number);
  }
  rename_durably(work, target);
  for (const fs::path& path : discarded()) remove_tree(path);
}

void BuildSite::adopt_incoming() const {
  discard_current();
  rename_durably(directory_ / "incoming", current().directory);
}

bool BuildSite::index_exists() const {
  if (is_mount_point(index_)) {
    throw IndexError(
        fmt::format("{}: this is a mount point, which a finished index cannot replace; choose "
                    "another {}, such as {}",
                    index_.string(), kIndexSetting.name(), (index_ / "index.exsa").string()));
  }
  if (is_missing(index_) || (fs::is_directory(index_) && fs::is_empty(index_))) return false;
  const bool is_index =
      fs::is_directory(index_) && std::all_of(fs::directory_iterator(index_), {}, is_index_file) &&
      std::distance(fs::directory_iterator(index_), {}) > std::ssize(kPartNames) / 2;
  if (!is_index) {
    throw IndexError(
        fmt::format("{}: this is not an index, or holds other files too, so even {} will not "
                    "replace it; move it away, or choose another {}",
                    index_.string(), kForceSetting.name(), kIndexSetting.name()));
  }
  return true;
}

void BuildSite::publish() const {
  const fs::path draft = current().draft();
  if (is_missing(index_)) return rename_durably(draft, index_);

  const bool has_older = index_exists();
  for (const auto& entry : fs::directory_iterator(draft)) {
    // A table that the older index lacks is treated as its suffix array is.
    const fs::path namesake = index_ / entry.path().filename();
    copy_permissions(is_missing(namesake) ? part_path(index_, Part::sa) : namesake,
                     File::open(entry.path()).descriptor());
  }
  const File directory = File::open(draft);
  copy_permissions(index_, directory.descriptor());
  const fs::perms mode = fs::status(draft).permissions();
  let_owner_write(draft);
  let_owner_write(index_);
  if (has_older) {
    replace_older_index();
  } else {
    rename_durably(draft, index_);
  }
  ::fchmod(directory.descriptor(), static_cast<mode_t>(mode));
}

void BuildSite::restore_older_index() const {
  if (is_missing(index_) && !is_missing(older())) rename_durably(older(), index_);
}

void BuildSite::replace_older_index() const {
  const fs::path draft = current().draft();
  if (FaultInjection::error_for("exchange") == 0 &&
      ::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, index_.c_str(), RENAME_EXCHANGE) == 0) {
    return File::open(directory_of(index_)).sync();
  }
  // NFS and Lustre cannot exchange.
  try {
    rename_durably(index_, older());
    rename_durably(draft, index_);
  } catch (const IoError&) {
    std::error_code ignored;
    if (is_missing(index_)) fs::rename(older(), index_, ignored);
    throw;
  }
}

}  // namespace exsa
