#pragma once

#include <functional>

namespace exsa {

/// Hears which share of a stage is done, from 0 to 1. Any thread may call it. It throws when the
/// call is cancelled.
using Progress = std::function<void(double)>;

/// For a step that makes up the shares `from` to `to` of a stage. An unknown share stays unknown.
inline Progress part_of(const Progress& whole, double from, double to) {
  return [=](double done) { whole(done < 0 ? done : from + (to - from) * done); };
}

template <class Count>
double share(Count done, Count total) {
  return total == 0 ? 1 : static_cast<double>(done) / static_cast<double>(total);
}

}  // namespace exsa
