#include "search/align/short/complexity.h"

#include <algorithm>
#include <numeric>

namespace exsa {
namespace {

constexpr int kLongestPeriod = 6;  ///< That of a microsatellite.
/// So many bases in a row repeat those one period earlier at one offset in 16,000 by chance.
constexpr int kShortestRun = 7;
/// The length of a repeat is one of a few dozen, and so says as much as this many bases.
constexpr int kBasesForLength = 2;

}  // namespace

void LowComplexity::assign(std::string_view read) {
  const auto length = static_cast<int>(read.size());
  repeats_.clear();
  predictable_before_.assign(length + 1, 0);
  for (int period = 1; period <= kLongestPeriod; ++period) {
    for (int begin = period, end = period; end <= length; ++end) {
      if (end < length && read[end] == read[end - period]) continue;
      if (end - begin >= kShortestRun) {
        repeats_.push_back({begin - period, end});
        const int first = begin + kBasesForLength;
        std::fill_n(&predictable_before_[first + 1], end - first, 1);
      }
      begin = end + 1;
    }
  }
  std::partial_sum(predictable_before_.begin(), predictable_before_.end(),
                   predictable_before_.begin());
}

int LowComplexity::bases_in(const Placement& placement) const {
  const ReadRange bases =
      placement.sequenced_bases(static_cast<int>(predictable_before_.size()) - 1);
  ReadRange inner = bases;
  for (const ReadRange repeat : repeats_) {
    if (repeat.begin <= bases.begin) inner.begin = std::max(inner.begin, repeat.end);
    if (repeat.end >= bases.end) inner.end = std::min(inner.end, repeat.begin);
  }
  if (inner.size() <= 0) return bases.size();
  return bases.size() - inner.size() + predictable_before_[inner.end] -
         predictable_before_[inner.begin];
}

}  // namespace exsa
