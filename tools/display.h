#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "exsa/build.h"

namespace exsa::cli {

/// Shows a command's progress on stderr once it has run for two seconds: a bar on a terminal, and
/// otherwise a plain line at intervals. A thread of its own keeps it going while a call is silent.
class Display final : public BuildObserver {
 public:
  /// `command` stands for the phase until a call names one.
  Display(std::string_view command, bool quiet);
  ~Display() override;

  /// For a build: the bar starts at once, and a log gets a line for each phase.
  void show_every_phase();
  /// Ends the display of a command that has succeeded.
  void finish();

  void on_plan(const BuildPlan& plan) override;
  void on_progress(std::string_view phase, double done) override;
  void on_notice(std::string_view message) override;
  void on_warning(std::string_view message) override;

 private:
  using Clock = std::chrono::steady_clock;

  void keep_showing(const std::stop_token& stop);
  void show();
  void show_end();
  std::string bar() const;
  std::string status() const;

  const bool quiet_;
  const bool on_terminal_;
  const Clock::time_point start_ = Clock::now();

  std::mutex mutex_;
  std::condition_variable_any schedule_changed_;
  Clock::time_point due_;
  bool shows_every_phase_ = false;
  bool has_plan_ = false;
  bool has_logged_ = false;
  std::string phase_;
  std::string shown_phase_;
  double done_ = kUnknownShare;
  /// The first share reported, and when. It is more than zero when a build is resumed.
  double first_done_ = kUnknownShare;
  Clock::time_point first_report_;
  std::jthread ticker_;
};

/// A line on stderr that --quiet does not hide.
void warn(std::string_view message);
/// Prints "exsa: " and the message as one line, with control characters made visible.
void print_diagnostic(std::string_view message);

}  // namespace exsa::cli
