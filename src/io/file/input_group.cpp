#include "io/file/input_group.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "io/file/file.h"
#include "util/bits.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kPipeChunk = 64 * kKiB;

bool is_pipe(const fs::path& path) {
  struct stat status {};
  const int result = path == "-" ? ::fstat(STDIN_FILENO, &status) : ::stat(path.c_str(), &status);
  return result == 0 && (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

}  // namespace

/// A first-in, first-out queue of bytes, with one chunk in memory and the rest on disk.
class PipeBacklog {
 public:
  explicit PipeBacklog(fs::path directory) : directory_(std::move(directory)) {}

  std::uint64_t size() const { return front_.size() + file_end_ - file_begin_; }

  /// Takes at most a chunk.
  void push(std::span<const std::byte> bytes) {
    if (size() == 0) {
      std::ranges::copy(bytes, chunk_.begin());
      front_ = std::span(chunk_).first(bytes.size());
      return;
    }
    if (!file_) file_ = File::temporary(directory_, false);
    file_->write(file_end_, bytes);
    file_end_ += bytes.size();
  }

  /// Some of the oldest bytes.
  std::span<const std::byte> front() {
    if (front_.empty() && file_) {
      front_ = std::span(chunk_).first(std::min<std::uint64_t>(kPipeChunk, size()));
      file_->read(file_begin_, front_);
      // Frees the disk space of this chunk. Where that fails, the file only stays larger.
      ::fallocate(file_->descriptor(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
                  static_cast<off_t>(file_begin_), static_cast<off_t>(front_.size()));
      file_begin_ += front_.size();
      if (file_begin_ == file_end_) file_begin_ = file_end_ = 0;
    }
    return front_;
  }
  void pop(std::size_t count) { front_ = front_.subspan(count); }

 private:
  fs::path directory_;
  std::vector<std::byte> chunk_ = std::vector<std::byte>(kPipeChunk);
  std::span<std::byte> front_;
  std::optional<File> file_;
  std::uint64_t file_begin_ = 0;
  std::uint64_t file_end_ = 0;
};

/// Carries one pipe's bytes to a socket, from which a reader takes them at its own pace.
/// A socket, because htslib reads only from descriptors.
class PipeConduit {
 public:
  PipeConduit(fs::path path, const fs::path& scratch_directory)
      : path_(std::move(path)),
        pipe_(open_input(path_, O_NONBLOCK)),  // Otherwise a named pipe waits for its writer.
        backlog_(scratch_directory) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail("open");
    socket_ = Descriptor(ends[0]);
    readers_end_ = Descriptor(ends[1]);
  }

  bool awaits_reader_of(const fs::path& path) const { return !has_reader_ && path == path_; }
  Descriptor take_readers_end() {
    has_reader_ = true;
    return std::move(readers_end_);
  }

  bool is_finished() const { return is_abandoned_ || (has_ended_ && backlog_.size() == 0); }
  /// Whether it holds `limit` bytes, so that its writer may be waiting for us.
  bool is_full(std::uint64_t limit) const {
    return !is_finished() && !has_ended_ && backlog_.size() >= limit;
  }
  /// Whether its reader has taken all that the writer has sent so far.
  bool is_starved() const {
    int unread = 0;
    ::ioctl(socket_.get(), TIOCOUTQ, &unread);
    return has_reader_ && !is_finished() && backlog_.size() == 0 && unread == 0;
  }

  /// What to wait for on the pipe and on the socket. `poll` ignores a negative descriptor.
  std::array<pollfd, 2> awaited(std::uint64_t limit) const {
    const bool may_receive = !is_finished() && !has_ended_ && !is_full(limit);
    const auto sending = static_cast<short>(backlog_.size() > 0 ? POLLOUT : 0);
    return {pollfd{may_receive ? pipe_.get() : -1, POLLIN, 0},
            pollfd{is_finished() ? -1 : socket_.get(), sending, 0}};
  }

  /// Acts on what `poll` has reported about the two.
  void serve(const pollfd& pipe, const pollfd& socket, std::span<std::byte> buffer) {
    if ((socket.revents & ~POLLOUT) != 0) {
      is_abandoned_ = true;
    } else if (socket.revents != 0) {
      send();
    }
    if (pipe.revents != 0 && !is_abandoned_) receive(buffer);
    if (pipe_.get() < 0 || !is_finished()) return;
    pipe_ = Descriptor();
    end_output();
  }

  /// The reader meets the end of its file, and a `poll` of the socket returns.
  void end_output() const { ::shutdown(socket_.get(), SHUT_RDWR); }

 private:
  void receive(std::span<std::byte> buffer) {
    const ssize_t count = ::read(pipe_.get(), buffer.data(), buffer.size());
    if (count < 0 && errno != EAGAIN && errno != EINTR) fail("read");
    if (count > 0) backlog_.push(buffer.first(count));
    has_ended_ = count == 0;
  }

  void send() {
    const std::span<const std::byte> bytes = backlog_.front();
    const ssize_t count =
        ::send(socket_.get(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count >= 0) return backlog_.pop(count);
    is_abandoned_ = errno == EPIPE || errno == ECONNRESET;
    if (!is_abandoned_ && errno != EAGAIN && errno != EINTR) fail("read");
  }

  [[noreturn]] void fail(std::string_view action) const {
    const int error = errno;
    throw_io_error(action, input_label(path_), error);
  }

  fs::path path_;
  Descriptor pipe_;
  Descriptor socket_;
  Descriptor readers_end_;
  PipeBacklog backlog_;
  std::atomic<bool> has_reader_ = false;
  bool has_ended_ = false;     ///< The writer has closed the pipe.
  bool is_abandoned_ = false;  ///< The reader has closed the socket.
};

/// The thread that serves the conduits.
class PipeRelay {
 public:
  PipeRelay(std::span<const fs::path> pipes, const fs::path& scratch_directory) {
    for (const fs::path& pipe : pipes) conduits_.emplace_back(pipe, scratch_directory);
    thread_ = std::thread([this] { run(); });
  }
  PipeRelay(const PipeRelay&) = delete;
  PipeRelay& operator=(const PipeRelay&) = delete;

  ~PipeRelay() {
    for (const PipeConduit& conduit : conduits_) conduit.end_output();
    thread_.join();
  }

  std::optional<Descriptor> take_readers_end(const fs::path& path) {
    for (PipeConduit& conduit : conduits_) {
      if (conduit.awaits_reader_of(path)) return conduit.take_readers_end();
    }
    return std::nullopt;
  }

  /// An error ends every reader's file early, and each asks here why.
  void rethrow_error() {
    const std::lock_guard lock(mutex_);
    if (error_) std::rethrow_exception(error_);
  }

 private:
  void run() {
    try {
      std::vector<std::byte> buffer(kPipeChunk);
      while (!std::ranges::all_of(conduits_, &PipeConduit::is_finished)) step(buffer);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
    }
    for (const PipeConduit& conduit : conduits_) conduit.end_output();
  }

  /// If one pipe is full while the reader of another starves, their writer is either stuck or just
  /// slow. So the limit doubles only after a silence, which lasts about as long as writing that
  /// many bytes would. Writers of unequal speed then do not fill the disk.
  void step(std::span<std::byte> buffer) {
    constexpr std::uint64_t kLeastSilence = 20, kBytesPerMillisecond = 200'000;
    events_.clear();
    bool is_any_full = false;
    for (const PipeConduit& conduit : conduits_) {
      for (const pollfd& event : conduit.awaited(backlog_limit_)) events_.push_back(event);
      is_any_full |= conduit.is_full(backlog_limit_);
    }
    const auto silence = static_cast<int>(kLeastSilence + backlog_limit_ / kBytesPerMillisecond);
    const int ready = ::poll(events_.data(), events_.size(), is_any_full ? silence : -1);
    if (ready < 0 && errno != EINTR) throw_io_error("read", "the pipes", errno);
    if (ready == 0 && std::ranges::any_of(conduits_, &PipeConduit::is_starved)) {
      backlog_limit_ = std::max<std::uint64_t>(kMiB, 2 * backlog_limit_);
    }
    for (std::size_t at = 0; at < conduits_.size(); ++at) {
      conduits_[at].serve(events_[2 * at], events_[2 * at + 1], buffer);
    }
  }

  std::deque<PipeConduit> conduits_;
  std::vector<pollfd> events_;
  /// A pipe is read while its backlog is below this. At first nothing goes to disk.
  std::uint64_t backlog_limit_ = 1;
  std::mutex mutex_;
  std::exception_ptr error_;
  std::thread thread_;
};

InputGroup::InputGroup(std::span<const fs::path> paths, const fs::path& scratch_directory) {
  // Each takes three descriptors. More pipes than this have a writer each, as in <(zcat a.gz).
  constexpr std::size_t kMostPipes = 32;
  std::vector<fs::path> pipes;
  for (const fs::path& path : paths) {
    if (pipes.size() < kMostPipes && is_pipe(path) && std::ranges::count(pipes, path) == 0) {
      pipes.push_back(path);
    }
  }
  if (pipes.size() < 2) return;
  relay_ = std::make_shared<PipeRelay>(pipes, scratch_directory);
  memory_ = (pipes.size() + 1) * kPipeChunk;
}

InputFile InputGroup::open(const fs::path& path) const {
  std::optional<Descriptor> relayed = relay_ ? relay_->take_readers_end(path) : std::nullopt;
  if (!relayed) return InputFile(path);
  return {path, std::move(*relayed), [relay = relay_] { relay->rethrow_error(); }};
}

}  // namespace exsa
