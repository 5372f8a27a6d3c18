#include "search/align/shared/kernels.h"

#include <algorithm>
#include <array>
#include <memory>

#include "search/align/shared/oriented_read.h"
#include "text/packed_text.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/align/shared/kernels.cpp"
#include <hwy/aligned_allocator.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace exsa::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Stands for a read's letters that are no bases, and equals no letter of a text.
constexpr std::uint8_t kNoBase = 0;
constexpr auto kBaseOrNone = [] {
  std::array<std::uint8_t, 256> bases{};
  for (const char base : {'A', 'C', 'G', 'T'}) bases[base] = base;
  return bases;
}();

/// The arrays of one call, each with a vector for each row or column.
struct BandArrays {
  BandArrays(std::span<const Band> bands, std::size_t stride, BandMatrices& matrices)
      : rows(bands[0].read.size()), columns(bands[0].text.size()) {
    matrices.width = bands[0].width();
    matrices.stride = stride;
    const std::size_t inputs = (rows + 3 * columns + 1) * stride;
    const std::size_t needed = inputs + (rows + 1) * matrices.width * stride;
    if (matrices.storage.size() < needed + HWY_ALIGNMENT) {
      matrices.storage = std::vector<std::uint16_t>();
      matrices.storage.resize(needed + HWY_ALIGNMENT);
    }
    void* start = matrices.storage.data();
    std::size_t room = matrices.storage.size() * sizeof(std::uint16_t);
    reads = static_cast<std::uint16_t*>(std::align(HWY_ALIGNMENT, needed, start, room));
    last_rows = reads + rows * stride;
    texts = last_rows + stride;
    penalties = texts + columns * stride;
    insertions = penalties + columns * stride;
    matrices.cells = reads + inputs;

    std::fill_n(reads, inputs, 0);
    for (std::size_t band = 0; band < bands.size(); ++band) {
      const auto [read, text] = bands[band];
      last_rows[band] = static_cast<std::uint16_t>(read.size() - 1);
      for (std::size_t row = 0; row < read.size(); ++row) {
        reads[row * stride + band] = kBaseOrNone[static_cast<std::uint8_t>(read[row])];
      }
      for (std::size_t column = 0; column < text.size(); ++column) {
        texts[column * stride + band] = static_cast<std::uint8_t>(text[column]);
      }
    }
  }

  std::size_t rows;
  std::size_t columns;
  std::uint16_t* reads;
  std::uint16_t* last_rows;
  std::uint16_t* texts;
  std::uint16_t* penalties;   ///< For a base that does not match the column.
  std::uint16_t* insertions;  ///< The best that ends with an insertion in the column's next row.
};

template <std::size_t kMostBands>
void fill_side_by_side(std::span<const Band> bands, const AlignScores& scores,
                       BandMatrices& matrices) {
  const hn::CappedTag<std::uint16_t, kMostBands> tag;
  const std::size_t stride = hn::Lanes(tag);
  bands = bands.first(std::min(bands.size(), stride));
  const BandArrays arrays(bands, stride, matrices);
  const std::size_t width = matrices.width;
  const auto all = [&](auto value)
                       HWY_ATTR { return hn::Set(tag, static_cast<std::uint16_t>(value)); };
  const auto zero = hn::Zero(tag);
  const auto first_of_gap = all(scores.gap_open + scores.gap_extend);
  const auto next_of_gap = all(scores.gap_extend);

  for (std::size_t at = 0; at < arrays.columns * stride; at += stride) {
    const auto letter = hn::Load(tag, arrays.texts + at);
    const auto is = [&](char base) HWY_ATTR { return hn::Eq(letter, all(base)); };
    const auto is_known = hn::Or(hn::Or(is('A'), is('C')), hn::Or(is('G'), is('T')));
    const auto penalty = hn::IfThenElse(is_known, all(scores.mismatch), all(kUnknownBasePenalty));
    const auto is_inside = hn::Gt(letter, all(kSeparator));
    hn::Store(hn::IfThenElseZero(is_inside, penalty), tag, arrays.penalties + at);
  }
  std::fill_n(matrices.cells, width * stride, scores.clip);

  const auto last_rows = hn::Load(tag, arrays.last_rows);
  auto best = zero;
  auto best_row = zero;
  for (std::size_t row = 0; row < arrays.rows; ++row) {
    const auto letter = hn::Load(tag, arrays.reads + row * stride);
    const auto is_unknown = hn::Eq(letter, all(kNoBase));
    const auto most_penalty =
        hn::IfThenElse(is_unknown, all(kUnknownBasePenalty), all(scores.mismatch));
    const auto reward = hn::IfThenZeroElse(is_unknown, all(scores.match + scores.mismatch));
    const std::uint16_t* const texts = arrays.texts + row * stride;
    const std::uint16_t* const penalties = arrays.penalties + row * stride;
    std::uint16_t* const insertions = arrays.insertions + row * stride;
    const std::uint16_t* const above = matrices.cells + row * width * stride;
    std::uint16_t* const cells = matrices.cells + (row + 1) * width * stride;

    auto deletion = zero;
    auto row_best = zero;
    for (std::size_t at = 0; at < width * stride; at += stride) {
      const auto earned = hn::IfThenElseZero(hn::Eq(letter, hn::Load(tag, texts + at)), reward);
      const auto penalty = hn::Min(most_penalty, hn::Load(tag, penalties + at));
      const auto aligned = hn::SaturatedSub(hn::Add(hn::Load(tag, above + at), earned), penalty);
      const auto insertion = hn::Load(tag, insertions + at);
      const auto cell = hn::Max(hn::Max(aligned, insertion), deletion);
      hn::Store(cell, tag, cells + at);
      row_best = hn::Max(row_best, aligned);
      const auto opened = hn::SaturatedSub(cell, first_of_gap);
      hn::Store(hn::Max(opened, hn::SaturatedSub(insertion, next_of_gap)), tag, insertions + at);
      deletion = hn::Max(opened, hn::SaturatedSub(deletion, next_of_gap));
    }

    const auto is_credited = hn::And(hn::Eq(all(row), last_rows), hn::Gt(row_best, zero));
    row_best = hn::Add(row_best, hn::IfThenElseZero(is_credited, all(scores.clip)));
    best_row = hn::IfThenElse(hn::Gt(row_best, best), all(row), best_row);
    best = hn::Max(best, row_best);
  }

  std::array<std::uint16_t, kMostBands> rows{};
  std::array<std::uint16_t, kMostBands> totals{};
  hn::StoreU(best_row, tag, rows.data());
  hn::StoreU(best, tag, totals.data());
  matrices.ends.clear();
  for (std::size_t band = 0; band < bands.size(); ++band) {
    matrices.ends.push_back({.row = rows[band], .total = totals[band]});
  }
}

}  // namespace

void fill_bands_here(std::span<const Band> bands, const AlignScores& scores,
                     BandMatrices& matrices) {
  const std::size_t fitting =
      BandMatrices::kFullBytes / sizeof(std::uint16_t) / (bands[0].read.size() * bands[0].width());
  if (fitting >= BandMatrices::kMostBands) {
    fill_side_by_side<BandMatrices::kMostBands>(bands, scores, matrices);
  } else if (fitting >= 8) {
    fill_side_by_side<8>(bands, scores, matrices);
  } else if (fitting >= 2) {
    fill_side_by_side<2>(bands, scores, matrices);
  } else {
    fill_side_by_side<1>(bands, scores, matrices);
  }
}

void score_diagonals_here(std::string_view read, const char* text, std::size_t count,
                          std::uint8_t* scores) {
  const hn::CappedTag<std::uint8_t, kDiagonalSlack / 2> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto reward = hn::Set(tag, 4);
  const auto penalty = hn::Set(tag, 3);
  // Two vectors at once, as each step must wait for the one before.
  for (std::size_t first = 0; first < count; first += 2 * lanes) {
    const auto* letters = reinterpret_cast<const std::uint8_t*>(text + first);
    auto low_run = hn::Zero(tag);
    auto high_run = low_run;
    auto low_best = low_run;
    auto high_best = low_run;
    for (const char letter : read) {
      const auto base = hn::Set(tag, kBaseOrNone[static_cast<std::uint8_t>(letter)]);
      const auto step = [&](auto& run, auto& best, const std::uint8_t* under) HWY_ATTR {
        const auto earned = hn::IfThenElseZero(hn::Eq(base, hn::LoadU(tag, under)), reward);
        run = hn::SaturatedSub(hn::SaturatedAdd(run, earned), penalty);
        best = hn::Max(best, run);
      };
      step(low_run, low_best, letters);
      step(high_run, high_best, letters + lanes);
      ++letters;
    }
    hn::StoreU(low_best, tag, scores + first);
    hn::StoreU(high_best, tag, scores + first + lanes);
  }
}

}  // namespace exsa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exsa {

HWY_EXPORT(fill_bands_here);
HWY_EXPORT(score_diagonals_here);

void fill_bands(std::span<const Band> bands, const AlignScores& scores, BandMatrices& matrices) {
  HWY_DYNAMIC_DISPATCH(fill_bands_here)(bands, scores, matrices);
}

void score_diagonals(std::string_view read, const char* text, std::size_t count,
                     std::uint8_t* scores) {
  HWY_DYNAMIC_DISPATCH(score_diagonals_here)(read, text, count, scores);
}

}  // namespace exsa
#endif
