#include "display.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>

#include "util/status_line.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto kBarInterval = 100ms;
constexpr auto kLogInterval = 10s;
constexpr std::size_t kBarWidth = 30;

std::chrono::seconds progress_delay() {
  constexpr std::uint64_t kDefaultSeconds = 2;
  constexpr std::uint64_t kMostSeconds = 1'000'000'000;
  const char* chosen = std::getenv("EXSA_PROGRESS_DELAY");
  const auto seconds = parse_number(chosen == nullptr ? "" : chosen);
  return std::chrono::seconds(std::min(seconds.value_or(kDefaultSeconds), kMostSeconds));
}

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::string count_of(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

}  // namespace

Display::Display(std::string_view command, bool quiet)
    : quiet_(quiet),
      on_terminal_(!quiet && status_line::open()),
      due_(start_ + progress_delay()),
      phase_(command) {
  if (quiet_) return;
  try {
    ticker_ = std::jthread([this](const std::stop_token& stop) { keep_showing(stop); });
  } catch (const std::system_error&) {
    // The job may start no more threads; reports of progress then drive the display alone.
  }
}

Display::~Display() {
  ticker_ = {};
  status_line::erase();
}

void Display::show_every_phase() {
  const std::lock_guard lock(mutex_);
  shows_every_phase_ = true;
}

void Display::finish() {
  ticker_ = {};
  if (has_logged_ && !shows_every_phase_) show_end();
}

void Display::on_plan(const BuildPlan& plan) {
  std::string places;
  for (const auto& directory : plan.scratch_directories) {
    places += (places.empty() ? "" : ", ") + directory.string();
  }
  const std::lock_guard lock(mutex_);
  has_plan_ = true;
  on_notice(fmt::format("plan: {} in {} of {}; {} of memory, {}", count_of(plan.bases, "base"),
                        count_of(plan.records, "record"), count_of(plan.genomes, "genome"),
                        format_size(plan.memory), count_of(plan.threads, "thread")));
  on_notice(fmt::format("plan: up to {} of scratch in {}, and up to {} for the index",
                        format_size(plan.scratch_bytes), places, format_size(plan.index_bytes)));
}

void Display::on_progress(std::string_view phase, double done) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  // A share falls only when the command goes on to another call.
  if (first_done_ < 0 || (done >= 0 && done < done_)) {
    first_done_ = done;
    first_report_ = Clock::now();
  }
  phase_ = phase;
  done_ = done;
  // A build's log opens with the plan, and shows early bad input as its only line.
  const bool is_news = shows_every_phase_ && phase != shown_phase_ && (on_terminal_ || has_plan_);
  if (is_news || Clock::now() >= due_) show();
  if (is_news) schedule_changed_.notify_one();
}

void Display::on_notice(std::string_view message) {
  if (!quiet_) print_diagnostic(message);
}

void Display::on_warning(std::string_view message) { warn(message); }

void Display::keep_showing(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    if (Clock::now() >= due_) show();
    const Clock::time_point due = due_;
    schedule_changed_.wait_until(lock, stop, due, [&] { return due_ < due; });
  }
}

void Display::show() {
  shown_phase_ = phase_;
  due_ = Clock::now() + (on_terminal_ ? kBarInterval : kLogInterval);
  if (shows_every_phase_ && done_ >= 1) {
    due_ = Clock::time_point::max();
    show_end();
  } else if (on_terminal_) {
    status_line::draw(fmt::format("{:<7} [{:<{}}] {}", phase_, bar(), kBarWidth, status()));
  } else {
    has_logged_ = true;
    on_notice(fmt::format("{}: {}", phase_, status()));
  }
}

void Display::show_end() {
  on_notice(fmt::format("done in {}", format_duration(seconds_since(start_))));
}

/// Without a share to show, a marker travels to and fro.
std::string Display::bar() const {
  if (done_ >= 0) return std::string(static_cast<std::size_t>(done_ * kBarWidth), '#');
  constexpr std::string_view kMarker = "###";
  constexpr std::size_t kRoom = kBarWidth - kMarker.size();
  const std::size_t step = (Clock::now() - start_) / kBarInterval % (2 * kRoom);
  return std::string(std::min(step, 2 * kRoom - step), ' ').append(kMarker);
}

std::string Display::status() const {
  constexpr double kLeastShareToJudge = 0.02;
  if (done_ < 0) return fmt::format("running for {}", format_duration(seconds_since(start_)));
  std::string percent = fmt::format("{:{}.0f}%", 100 * done_, on_terminal_ ? 3 : 1);
  const double gained = done_ - first_done_;
  if (gained < kLeastShareToJudge || done_ >= 1) return percent;
  return fmt::format("{}, about {} left", percent,
                     format_duration(seconds_since(first_report_) / gained * (1 - done_)));
}

void warn(std::string_view message) { print_diagnostic(fmt::format("warning: {}", message)); }

void print_diagnostic(std::string_view message) {
  status_line::print(fmt::format("exsa: {}\n", escaped(message)));
}

}  // namespace exsa::cli
