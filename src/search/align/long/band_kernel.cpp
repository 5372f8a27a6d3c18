#include "search/align/long/band_kernel.h"

#include <algorithm>
#include <array>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/align/long/band_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace exsa::HWY_NAMESPACE {

// NOLINTNEXTLINE(misc-use-internal-linkage)
void fill_antidiagonals_here(std::string_view query, std::string_view target,
                             const PathScores& scores, AntidiagonalBand& band) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr std::int16_t kUnreached = AntidiagonalBand::kUnreached;
  const hn::CappedTag<std::int16_t, AntidiagonalBand::kLaneStep> tag;
  const int step = static_cast<int>(hn::Lanes(tag));
  const int lanes = band.lanes;
  const int last = static_cast<int>(query.size() + target.size());
  if (band.cells.size() < band.start_of(last + 1)) band.cells.resize(band.start_of(last + 1));
  std::int16_t* const cells = band.cells.data();
  std::fill(cells, cells + band.start_of(1), kUnreached);
  cells[band.start_of(0) - band.first_row(0)] = 0;

  // Three arrays by row, and three by descending column, so that both ascend along an antidiagonal.
  // Each has letters, and the best scores that end in a gap of either kind.
  const int size = last + 2 * lanes + 2;
  band.storage.assign(6 * static_cast<std::size_t>(size), kUnreached);
  std::int16_t* const by_row = band.storage.data() + lanes;
  std::int16_t* const by_column = band.storage.data() + std::ptrdiff_t{4} * size - lanes - 2;
  std::fill_n(by_row - lanes, size, 0);  // So that no pair beyond the strings' ends is equal.
  std::ranges::copy(query, by_row + 1);
  std::ranges::reverse_copy(target, by_column - target.size());

  const auto splat = [&](int value) { return hn::Set(tag, static_cast<std::int16_t>(value)); };
  const auto match = splat(scores.match);
  const auto mismatch = splat(-scores.mismatch);
  const auto open = splat(scores.gap_open);
  const auto extend = splat(scores.gap_extend);
  const auto long_open = splat(scores.long_gap_open);
  const auto long_extend = splat(scores.long_gap_extend);
  auto best = hn::Zero(tag);
  for (int antidiagonal = 1; antidiagonal <= last; ++antidiagonal) {
    const int row = band.first_row(antidiagonal);
    std::int16_t* const current = cells + band.start_of(antidiagonal);
    const std::int16_t* const left = current - (lanes + 1) + row - band.first_row(antidiagonal - 1);
    const std::int16_t* const before = cells + band.start_of(antidiagonal - 2);
    current[-1] = kUnreached;
    for (int lane = 0; lane < lanes; lane += step) {
      const auto through_gap = [&](std::int16_t* letters, const std::int16_t* neighbours) HWY_ATTR {
        const auto from = hn::LoadU(tag, neighbours);
        std::int16_t* const gaps = letters + size;
        const auto short_gap =
            hn::SaturatedSub(hn::Max(hn::LoadU(tag, gaps), hn::SaturatedSub(from, open)), extend);
        const auto long_gap = hn::SaturatedSub(
            hn::Max(hn::LoadU(tag, gaps + size), hn::SaturatedSub(from, long_open)), long_extend);
        hn::StoreU(short_gap, tag, gaps);
        hn::StoreU(long_gap, tag, gaps + size);
        return hn::Max(short_gap, long_gap);
      };
      std::int16_t* const rows = by_row + row + lane;
      std::int16_t* const columns = by_column - (antidiagonal - row) + lane;
      const auto is_equal = hn::Eq(hn::LoadU(tag, rows), hn::LoadU(tag, columns));
      const auto paired = hn::SaturatedAdd(hn::LoadU(tag, before + lane),
                                           hn::IfThenElse(is_equal, match, mismatch));
      const auto score = hn::Max(
          paired, hn::Max(through_gap(rows, left + lane), through_gap(columns, left + lane - 1)));
      hn::StoreU(score, tag, current + lane);
      best = hn::Max(best, score);
    }
  }
  std::array<std::int16_t, AntidiagonalBand::kLaneStep> best_of_lanes{};
  hn::StoreU(best, tag, best_of_lanes.data());
  band.best = std::ranges::max(best_of_lanes);
}

}  // namespace exsa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exsa {

HWY_EXPORT(fill_antidiagonals_here);

void fill_antidiagonals(std::string_view query, std::string_view target, const PathScores& scores,
                        AntidiagonalBand& band) {
  HWY_DYNAMIC_DISPATCH(fill_antidiagonals_here)(query, target, scores, band);
}

}  // namespace exsa
#endif
