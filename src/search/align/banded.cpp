#include "search/align/banded.h"

#include <algorithm>
#include <tuple>

namespace exsa {
namespace {

int score_of_letters(char read, char text, const AlignScores& scores) {
  if (read == text && is_base(read)) return scores.match;
  return is_base(read) && is_base(text) ? -scores.mismatch : -kUnknownBasePenalty;
}

}  // namespace

void BandedAligner::add(std::string_view read, const Excerpt& excerpt, SignedSpan record,
                        SignedSpan diagonals) {
  const auto width = static_cast<int>(round_up(diagonals.size(), kWidthStep));
  const std::int64_t lowest = diagonals.begin - (width - diagonals.size()) / 2;
  tasks_.push_back({.read = read,
                    .lowest_diagonal = lowest,
                    .number = static_cast<std::uint32_t>(tasks_.size()),
                    .text_offset = static_cast<std::uint32_t>(texts_.size()),
                    .width = width});
  excerpt.spell({lowest, lowest + width - 1 + std::ssize(read)}, record, texts_);
}

void BandedAligner::run(const Visitor& visit) {
  std::ranges::sort(tasks_, std::greater{},
                    [](const Task& task) { return std::tuple(task.width, task.read.size()); });
  for (std::span left(tasks_); !left.empty(); left = left.subspan(matrices_.ends.size())) {
    bands_.clear();
    for (const Task& task : left.first(std::min(left.size(), BandMatrices::kMostBands))) {
      if (task.width != left[0].width) break;
      bands_.push_back({task.read, {&texts_[task.text_offset], task.read.size() + task.width - 1}});
    }
    fill_bands(bands_, scores_, matrices_);
    for (std::size_t slot = 0; slot < matrices_.ends.size(); ++slot) {
      if (matrices_.ends[slot].total == 0) continue;
      const Placement placement = trace_back(bands_[slot], slot, left[slot].lowest_diagonal);
      visit(left[slot].number, placement, path_);
    }
  }
  tasks_.clear();
  texts_.clear();
}

/// The matrix holds no directions. They follow from the scores, and gaps are too rare for the
/// search for their lengths to matter. Going back without a gap for as long as possible is what
/// moves the gaps to the left.
Placement BandedAligner::trace_back(const Band& band, std::size_t slot,
                                    std::int64_t lowest_diagonal) {
  const auto cell = [&](int row, int diagonal) { return matrices_.cell(slot, row, diagonal); };
  const auto [last_row, total] = matrices_.ends[slot];
  const int length = static_cast<int>(band.read.size());
  int row = last_row;
  int score = total - (row == length - 1 ? scores_.clip : 0);
  int diagonal = 0;
  while (cell(row, diagonal) != score) ++diagonal;

  const int last_diagonal = diagonal;
  int lowest = diagonal;
  int highest = diagonal;
  path_.clear();
  const auto take = [&](CigarOperation operation, int count) {
    if (count > 0) path_.push_back({operation, static_cast<std::uint32_t>(count)});
  };
  const auto take_gap = [&] {
    for (int gap = 1;; ++gap) {
      const int before = score + gap_cost(scores_, gap);
      if (gap <= diagonal && cell(row, diagonal - gap) == before) {
        take(CigarOperation::deletion, gap);
        lowest = std::min(lowest, diagonal -= gap);
        return before;
      }
      if (gap <= row && diagonal + gap < band.width() &&
          cell(row - gap, diagonal + gap) == before) {
        take(CigarOperation::insertion, gap);
        row -= gap;
        highest = std::max(highest, diagonal += gap);
        return before;
      }
    }
  };
  while (true) {
    const int run_end = row;
    for (; row >= 0 && score > 0; --row) {
      const int before = cell(row - 1, diagonal);
      const int earned = score_of_letters(band.read[row], band.text[row + diagonal], scores_);
      if (before + earned != score) break;
      score = before;
    }
    take(CigarOperation::aligned, run_end - row);
    if (row < 0 || score == 0) break;
    score = take_gap();
  }
  std::ranges::reverse(path_);

  const int begin = row + 1;
  const int end = last_row + 1;
  const int merit = total - 2 * scores_.clip;
  return {.text = {lowest_diagonal + diagonal + begin, lowest_diagonal + last_diagonal + end},
          .lowest_diagonal = lowest_diagonal + lowest,
          .score = merit + clipping_cost(scores_, begin, end, length),
          .merit = merit,
          .read_begin = static_cast<std::int16_t>(begin),
          .read_end = static_cast<std::int16_t>(end),
          .drift = static_cast<std::uint8_t>(highest - lowest),
          .is_settled = true};
}

}  // namespace exsa
