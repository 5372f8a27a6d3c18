#include "build_display.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "command.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view kClearLine = "\r\033[K";

bool stderr_is_terminal() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::string count_of(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

}  // namespace

BuildDisplay::BuildDisplay(bool quiet) : quiet_(quiet), on_terminal_(stderr_is_terminal()) {}

void BuildDisplay::on_plan(const BuildPlan& plan) {
  has_plan_ = true;
  std::string places;
  for (const auto& directory : plan.scratch_directories) {
    places += (places.empty() ? "" : ", ") + directory.string();
  }
  on_notice(fmt::format("plan: {} in {} of {}; {} of memory, {}", count_of(plan.bases, "base"),
                        count_of(plan.records, "record"), count_of(plan.genomes, "genome"),
                        format_size(plan.memory), count_of(plan.threads, "thread")));
  on_notice(fmt::format("plan: up to {} of scratch in {}, and up to {} for the index",
                        format_size(plan.scratch_bytes), places, format_size(plan.index_bytes)));
}

void BuildDisplay::on_progress(std::string_view phase, double done) {
  if (done_at_start_ < 0) done_at_start_ = done;
  const bool is_due = Clock::now() - last_shown_ > (on_terminal_ ? 100ms : 10s);
  // A log opens with the plan, and shows early bad input as its only line.
  const bool is_news = phase != phase_ && (on_terminal_ || has_plan_);
  if (quiet_ || !(is_news || is_due)) return;
  phase_ = phase;
  last_shown_ = Clock::now();
  if (done >= 1) {
    on_notice(fmt::format("done in {}", format_duration(seconds_since(start_))));
  } else if (on_terminal_) {
    draw_bar(done);
  } else {
    on_notice(fmt::format("{}: {:.0f}%{}", phase, 100 * done, time_left(done)));
  }
}

void BuildDisplay::on_notice(std::string_view message) {
  clear_bar();
  if (!quiet_) print_diagnostic(message);
}

void BuildDisplay::on_warning(std::string_view message) {
  clear_bar();
  warn(message);
}

std::string BuildDisplay::time_left(double done) const {
  const double gained = done - done_at_start_;
  if (gained < 0.02) return {};
  return fmt::format(", about {} left",
                     format_duration(seconds_since(start_) / gained * (1 - done)));
}

void BuildDisplay::draw_bar(double done) {
  constexpr std::size_t kWidth = 30;
  std::string line = fmt::format("{:<8}[{:<{}}] {:3.0f}%{}", phase_,
                                 std::string(static_cast<std::size_t>(done * kWidth), '#'), kWidth,
                                 100 * done, time_left(done));
  // A line that wraps could not be overwritten.
  if (winsize window{}; ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
    line.resize(std::min<std::size_t>(line.size(), window.ws_col - 1));
  }
  std::fputs(line.insert(0, kClearLine).c_str(), stderr);
  bar_is_drawn_ = true;
}

void BuildDisplay::clear_bar() {
  if (bar_is_drawn_) std::fwrite(kClearLine.data(), 1, kClearLine.size(), stderr);
  bar_is_drawn_ = false;
}

}  // namespace exsa::cli
