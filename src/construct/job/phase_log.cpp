#include "construct/job/phase_log.h"

#include <algorithm>
#include <array>
#include <utility>

namespace exsa {
namespace {

/// The share of a typical build that is done when each phase begins.
constexpr std::array kPhaseStarts{0.0, 0.08, 0.11, 0.19, 0.28, 0.33, 0.37, 0.98, 0.99, 1.0, 1.0};

}  // namespace

Progress PhaseLog::begin(Phase phase) {
  const auto place = static_cast<std::size_t>(phase);
  return monitor_.phase(phase_name(phase), kPhaseStarts.at(place), kPhaseStarts.at(place + 1));
}

void PhaseLog::charge(Phase phase, BuildReport& report) {
  const auto start = std::exchange(last_time_, std::chrono::steady_clock::now());
  const IoVolume before = std::exchange(last_volume_, io_volume());
  add_phase(report, {.name = std::string(phase_name(phase)),
                     .seconds = std::chrono::duration<double>(last_time_ - start).count(),
                     .bytes_read = last_volume_.read - before.read,
                     .bytes_written = last_volume_.written - before.written});
}

void add_phase(BuildReport& report, const PhaseReport& phase) {
  auto sum = std::ranges::find(report.phases, phase.name, &PhaseReport::name);
  if (sum == report.phases.end()) sum = report.phases.insert(sum, {.name = phase.name});
  sum->seconds += phase.seconds;
  sum->bytes_read += phase.bytes_read;
  sum->bytes_written += phase.bytes_written;
}

}  // namespace exsa
