#include "io/file/pending_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdint>
#include <optional>
#include <system_error>
#include <utility>

#include "io/file/checked_call.h"
#include "io/file/file.h"
#include "io/file/permissions.h"
#include "util/standard_output.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOwnDescriptors = "/proc/self/fd";

/// The open descriptor that a path such as /dev/fd/3 stands for.
std::optional<int> named_descriptor(const fs::path& path) {
  std::error_code error;
  if (!fs::equivalent(directory_of(path), kOwnDescriptors, error)) return std::nullopt;
  const std::string name = path.filename();
  int descriptor = -1;
  std::from_chars(name.data(), name.data() + name.size(), descriptor);
  return descriptor;
}

/// Follows symbolic links, dangling ones too, but stops at an open descriptor.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;  // As many as Linux follows.
  for (int links = 0; !named_descriptor(path); ++links) {
    std::error_code is_no_link;
    const fs::path next = fs::read_symlink(path, is_no_link);
    if (is_no_link) break;
    if (links == kMostLinks) throw_io_error("create", path, ELOOP);
    path = path.parent_path() / next;
  }
  return path;
}

fs::path link_to(int descriptor) { return fs::path(kOwnDescriptors) / std::to_string(descriptor); }

/// A hidden name that no pattern for the finished file matches.
fs::path draft_beside(const fs::path& target) {
  std::uint64_t tag = 0;
  if (::getrandom(&tag, sizeof tag, 0) < 0) tag = ::getpid();
  return directory_of(target) / fmt::format(".exsa-{:016x}.partial", tag);
}

}  // namespace

template <class Call>
auto PendingFile::checked(std::string_view action, Call call) const {
  return checked_call(action, call, [&](int error) { fail(action, error); });
}

PendingFile::PendingFile(const fs::path& path) : label_(path == "-" ? "stdout" : path) {
  if (path.empty()) throw UsageError("the output's name is empty; give a file, or - for stdout");
  const fs::path target = path == "-" ? path : follow_links(path);
  const std::optional<int> inherited = path == "-" ? STDOUT_FILENO : named_descriptor(target);
  struct stat old {};
  if (inherited) {
    // Opening it again would lose its position, and with it the effect of `>>`.
    const int source = *inherited == STDOUT_FILENO ? standard_output_descriptor() : *inherited;
    descriptor_ = checked("open", [&] { return ::fcntl(source, F_DUPFD_CLOEXEC, 0); });
  } else if (::stat(target.c_str(), &old) == 0 && !S_ISREG(old.st_mode)) {
    descriptor_ = checked("open", [&] { return ::open(target.c_str(), O_WRONLY | O_CLOEXEC); });
  } else {
    // A protected file or an impossible name is better found now than after the work.
    if (::access(target.c_str(), W_OK) != 0 && errno != ENOENT) fail("create", errno);
    target_ = target;
    create_draft();
    copy_permissions(target, descriptor_);
  }
}

void PendingFile::choose_draft_name() {
  draft_ = draft_beside(target_);
  draft_note_ = SignalNote::remove_file(draft_);
}

void PendingFile::create_draft() {
  if (FaultInjection::error_for("create unnamed") == 0) {
    descriptor_ = ::open(directory_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ >= 0 && ::access(link_to(descriptor_).c_str(), F_OK) == 0) return;
    if (descriptor_ >= 0) ::close(descriptor_);
  }
  // Network file systems lack O_TMPFILE, and without /proc such a file could not be named.
  choose_draft_name();
  descriptor_ = checked("create", [&] {
    return ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  });
}

PendingFile::~PendingFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void PendingFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    bytes.remove_prefix(checked("write", [&] {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count >= 0 || errno != EAGAIN) return count;
      // Some parents hand down a pipe that does not block.
      pollfd pipe{.fd = descriptor_, .events = POLLOUT};
      return ::poll(&pipe, 1, -1) < 0 ? ssize_t{-1} : ssize_t{0};
    }));
  }
}

void PendingFile::commit() {
  if (target_.empty()) return close(std::exchange(descriptor_, -1));
  checked("sync", [&] { return ::fsync(descriptor_); });
  // Every close reports late write errors, and an unnamed file must stay open to get its name.
  close(duplicate_descriptor());
  if (draft_.empty()) name_draft();
  if (!draft_.empty()) {
    checked("rename", [&] { return ::rename(draft_.c_str(), target_.c_str()); });
    draft_.clear();
  }
  ::close(std::exchange(descriptor_, -1));
}

/// Links the file under its final name or, as a link cannot replace a file, under a draft's.
void PendingFile::name_draft() {
  const auto link_as = [&](const fs::path& name) {
    return ::linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, name.c_str(),
                    AT_SYMLINK_FOLLOW);
  };
  checked("link", [&] {
    const int result = link_as(target_);
    if (result == 0 || errno != EEXIST) return result;
    choose_draft_name();
    return link_as(draft_);
  });
}

void PendingFile::close(int descriptor) const {
  // Linux frees the descriptor even when the call fails, so it must not be repeated.
  const int error = ::close(descriptor) == 0 ? FaultInjection::error_for("close") : errno;
  if (error != 0 && error != EINTR) fail("close", error);
}

int PendingFile::duplicate_descriptor() const {
  return checked("open", [&] { return ::fcntl(descriptor_, F_DUPFD_CLOEXEC, 0); });
}

void PendingFile::fail(std::string_view action, int error) const {
  if (error == EPIPE) throw BrokenPipeError(label_.string() + ": the reader has closed the pipe");
  // A full disk behind `> file` is that file's, not the working directory's.
  std::error_code unknown;
  const bool is_redirected = target_.empty() && fs::is_regular_file(link_to(descriptor_), unknown);
  throw_io_error(action, is_redirected ? fs::read_symlink(link_to(descriptor_), unknown) : label_,
                 error);
}

}  // namespace exsa
