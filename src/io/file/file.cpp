#include "io/file/file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>
#include <vector>

#include "io/file/checked_call.h"
#include "util/rebuild_advice.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

std::atomic<std::uint64_t> bytes_read = 0;
std::atomic<std::uint64_t> bytes_written = 0;

template <class Call>
auto checked(std::string_view action, const fs::path& path, Call call) {
  return checked_call(action, call, [&](int error) { throw_io_error(action, path, error); });
}

}  // namespace

void throw_io_error(std::string_view action, const fs::path& path, int error) {
  const std::string failure = fmt::format("{}: cannot {}: {}", path.string(), action,
                                          std::generic_category().message(error));
  if (error == EFBIG) throw DiskFullError(failure + "; raise the file size limit (ulimit -f)");
  if (error == ENOSPC || error == EDQUOT) {
    throw DiskFullError(fmt::format("{}; free space in {} or choose another disk", failure,
                                    directory_of(path).string()));
  }
  if (error == EMFILE) throw IoError(failure + "; raise the limit on open files (ulimit -n)");
  if (error == ENOENT || error == ENOTDIR) throw IoError(failure + "; check the path");
  if (error == EACCES || error == EROFS) throw IoError(failure + "; check the permissions");
  throw IoError(failure);
}

File::File(fs::path path, int flags)
    : descriptor_(
          checked("open", path, [&] { return ::open(path.c_str(), flags | O_CLOEXEC, 0666); })),
      path_(std::move(path)) {}

File::File(int descriptor, fs::path path) : descriptor_(descriptor), path_(std::move(path)) {}

File File::open(const fs::path& path) { return {path, O_RDONLY}; }
File File::update(const fs::path& path) { return {path, O_RDWR | O_CREAT}; }
File File::create(const fs::path& path) { return {path, O_RDWR | O_CREAT | O_TRUNC}; }

File File::temporary(const fs::path& directory, bool direct) {
  const fs::path label = directory / "exsa-scratch";
  File file(checked("create", label,
                    [&] {
                      const int unnamed =
                          ::open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
                      if (unnamed >= 0) return unnamed;
                      // Network file systems lack O_TMPFILE.
                      std::string name = label.string() + "-XXXXXX";
                      const int named = ::mkostemp(name.data(), O_CLOEXEC);
                      if (named >= 0) ::unlink(name.c_str());
                      return named;
                    }),
            label);
  if (direct && ::fcntl(file.descriptor_, F_SETFL, O_DIRECT) == 0) {
    // Some file systems accept the flag and then refuse the writes.
    alignas(4096) static constexpr char kTrialPage[4096] = {};
    const int refusal = FaultInjection::error_for("write directly");
    if (refusal != 0 || ::pwrite(file.descriptor_, kTrialPage, sizeof kTrialPage, 0) < 0) {
      checked("create", label, [&] { return ::fcntl(file.descriptor_, F_SETFL, 0); });
    }
  }
  return file;
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), path_(std::move(other.path_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(path_, other.path_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  const std::size_t count = read_some(offset, bytes);
  if (count < bytes.size()) {
    throw IoError(fmt::format("{}: the file is cut short before byte {}; {}", path_.string(),
                              offset + count, rebuild_advice()));
  }
}

std::size_t File::read_some(std::uint64_t offset, std::span<std::byte> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = checked("read", path_, [&] {
      return ::pread(descriptor_, &bytes[done], bytes.size() - done,
                     static_cast<off_t>(offset + done));
    });
    if (count == 0) break;
    done += count;
  }
  bytes_read += done;
  return done;
}

void File::write(std::uint64_t offset, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    done += checked("write", path_, [&] {
      return ::pwrite(descriptor_, &bytes[done], bytes.size() - done,
                      static_cast<off_t>(offset + done));
    });
  }
  bytes_written += bytes.size();
}

void File::resize(std::uint64_t size) const {
  checked("resize", path_, [&] { return ::ftruncate(descriptor_, static_cast<off_t>(size)); });
}

void File::start_sync() const {
  // Only a hint: whatever goes wrong here, `sync` reports.
  ::sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

void File::sync() const {
  checked("sync", path_, [&] {
    const int result = ::fsync(descriptor_);
    // Some file systems have no way to sync a directory.
    return result < 0 && errno == EINVAL ? 0 : result;
  });
}

void File::drop_cache() const { ::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED); }

File::LockOutcome File::try_lock(Lock kind) const {
  int error = FaultInjection::error_for("lock");
  if (error == 0 &&
      ::flock(descriptor_, (kind == Lock::shared ? LOCK_SH : LOCK_EX) | LOCK_NB) != 0) {
    error = errno;
  }
  // The kernel's private ENOTSUPP, which Cray's file systems let out.
  constexpr int kKernelNotSupported = 524;
  switch (error) {
    case 0:
      return LockOutcome::taken;
    case EWOULDBLOCK:
      return LockOutcome::held_by_another;
    case ENOLCK:
    case ENOSYS:
    case EOPNOTSUPP:
    case EINVAL:
    case kKernelNotSupported:
      return LockOutcome::unsupported;
    default:
      throw_io_error("lock", path_, error);
  }
}

void File::close() {
  checked("close", path_, [&] {
    // Linux frees the descriptor even when the call fails, so it must not be repeated.
    const int result = ::close(std::exchange(descriptor_, -1));
    return result < 0 && errno == EINTR ? 0 : result;
  });
}

void File::commit() {
  sync();
  close();
}

std::uint64_t File::size() const {
  struct stat status {};
  checked("inspect", path_, [&] { return ::fstat(descriptor_, &status); });
  return status.st_size;
}

void make_directory(const fs::path& path) {
  checked("create", path,
          [&] { return ::mkdir(path.c_str(), 0777) == 0 || errno == EEXIST ? 0 : -1; });
}

void remove_tree(const fs::path& path) {
  // What cannot be listed makes the removal fail below.
  std::error_code ignored;
  if (fs::is_directory(fs::symlink_status(path, ignored))) {
    // A read-only directory would not give up its files.
    fs::permissions(path, fs::perms::owner_all, fs::perm_options::add, ignored);
    const std::vector<fs::path> entries(fs::directory_iterator(path, ignored), {});
    for (const fs::path& entry : entries) remove_tree(entry);
  }
  int error = FaultInjection::error_for("remove");
  if (error == 0 && std::remove(path.c_str()) != 0) error = errno;
  // NFS keeps a removed file that is still open as .nfsXXXX, and so its directory stays too.
  const bool stays_while_open = error == EBUSY || error == ENOTEMPTY || error == EEXIST;
  if (error != 0 && error != ENOENT && !stays_while_open) throw_io_error("remove", path, error);
}

void rename_durably(const fs::path& from, const fs::path& to) {
  checked("rename", to, [&] { return ::rename(from.c_str(), to.c_str()); });
  File::open(directory_of(to)).sync();
}

void write_atomically(const fs::path& path, std::string_view content) {
  const fs::path draft = path.string() + ".draft";
  File file = File::create(draft);
  file.write(0, std::as_bytes(std::span(content)));
  file.commit();
  rename_durably(draft, path);
}

bool is_missing(const fs::path& path) {
  std::error_code other_errors_show_on_opening;
  return fs::status(path, other_errors_show_on_opening).type() == fs::file_type::not_found;
}

std::string read_small_file(const fs::path& path) {
  constexpr std::uint64_t kLargest = 1 << 20;
  const File file = File::open(path);
  if (file.size() > kLargest) throw_io_error("read", path, EOVERFLOW);
  std::string content(file.size(), '\0');
  file.read(0, std::as_writable_bytes(std::span(content)));
  return content;
}

fs::path directory_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

IoVolume io_volume() { return {.read = bytes_read, .written = bytes_written}; }

}  // namespace exsa
