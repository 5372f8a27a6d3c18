#include "util/status_line.h"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>
#include <utility>

namespace exsa::status_line {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::string_view kEraseLine = "\r\033[K";
/// Long enough for a reader such as `head` to print what it has been sent.
constexpr std::chrono::seconds kPauseForPipe{1};

struct Terminal {
  std::atomic<bool> is_open = false;
  std::mutex mutex;
  bool has_bar = false;
  bool is_mid_line = false;
  bool has_fed_pipe = false;
  /// Writes that are under way. One that lasts is waiting for a pager, which owns the screen.
  std::atomic<unsigned> writes = 0;
  Clock::time_point paused_until;
};
constinit Terminal terminal;

struct WriteUnderWay {
  WriteUnderWay() { ++terminal.writes; }
  WriteUnderWay(const WriteUnderWay&) = delete;
  WriteUnderWay& operator=(const WriteUnderWay&) = delete;
  ~WriteUnderWay() { --terminal.writes; }
};

void put(std::string_view text) {
  // If stderr fails, there is nowhere left to say so.
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void erase_locked() {
  if (std::exchange(terminal.has_bar, false)) put(kEraseLine);
}

bool is_pipe(int descriptor) {
  struct stat status {};
  return ::fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode);
}

}  // namespace

bool open() {
  const char* kind = std::getenv("TERM");
  terminal.is_open =
      ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
  return terminal.is_open;
}

void draw(std::string_view bar) {
  // A line that wraps could not be overwritten.
  if (winsize window{}; ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
    bar = bar.substr(0, window.ws_col - 1);
  }
  const std::lock_guard lock(terminal.mutex);
  if (terminal.is_mid_line || terminal.writes > 0 || Clock::now() < terminal.paused_until) return;
  put(std::string(kEraseLine).append(bar));
  terminal.has_bar = true;
}

void erase() {
  const std::lock_guard lock(terminal.mutex);
  erase_locked();
}

void print(std::string_view lines) {
  const std::lock_guard lock(terminal.mutex);
  erase_locked();
  if (std::exchange(terminal.is_mid_line, false)) put("\n");
  put(lines);
}

void make_way(int descriptor, std::string_view bytes, const std::function<void()>& write) {
  if (!terminal.is_open || bytes.empty()) return write();
  std::unique_lock lock(terminal.mutex);
  if (::isatty(descriptor) != 0) {
    erase_locked();
    terminal.is_mid_line = !bytes.ends_with('\n');
    return write();
  }
  if (!terminal.has_fed_pipe && is_pipe(descriptor)) {
    erase_locked();
    terminal.has_fed_pipe = true;
    terminal.paused_until = Clock::now() + kPauseForPipe;
  }
  lock.unlock();
  const WriteUnderWay under_way;
  write();
}

}  // namespace exsa::status_line
