#include "util/pacer.h"

#include <algorithm>
#include <utility>

namespace exsa {
namespace {

/// About a millisecond of the fastest loops, and a tenth of a second of the slowest.
constexpr std::uint64_t kStepsPerReport = 1 << 16;

}  // namespace

Pacer::Pacer(Progress progress, Span range)
    : progress_(std::move(progress)), range_(range), next_report_(range.begin + kStepsPerReport) {}

void Pacer::report(std::uint64_t value) {
  next_report_ = value + kStepsPerReport;
  progress_(share(std::min(value, range_.end) - range_.begin, range_.size()));
}

void Pacer::finish() const {
  if (progress_) progress_(1);
}

SharedProgress::SharedProgress(Progress whole, std::uint64_t total_work)
    : whole_(std::move(whole)), total_work_(total_work) {}

Progress SharedProgress::task(std::uint64_t work) {
  return [this, work, counted = std::uint64_t{0}](double done) mutable {
    const auto now =
        std::max(counted, static_cast<std::uint64_t>(done * static_cast<double>(work)));
    whole_(share(done_ += now - std::exchange(counted, now), total_work_));
  };
}

}  // namespace exsa
