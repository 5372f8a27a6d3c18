#pragma once

#include <chrono>
#include <string>

#include "exsa/build.h"

namespace exsa::cli {

/// Shows a build on stderr: a bar on a terminal, and otherwise a plain line for each phase and at
/// intervals.
class BuildDisplay final : public BuildObserver {
 public:
  explicit BuildDisplay(bool quiet);
  ~BuildDisplay() override { clear_bar(); }

  void on_plan(const BuildPlan& plan) override;
  void on_progress(std::string_view phase, double done) override;
  void on_notice(std::string_view message) override;
  void on_warning(std::string_view message) override;

 private:
  using Clock = std::chrono::steady_clock;

  std::string time_left(double done) const;
  void draw_bar(double done);
  void clear_bar();

  bool quiet_;
  bool on_terminal_;
  bool has_plan_ = false;
  bool bar_is_drawn_ = false;
  std::string phase_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
  double done_at_start_ = -1;  ///< More than zero when a build is resumed.
};

}  // namespace exsa::cli
