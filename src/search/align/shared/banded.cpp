#include "search/align/shared/banded.h"

#include <algorithm>
#include <tuple>

namespace exsa {

SignedSpan BandedAligner::text_under(ReadRange part, SignedSpan diagonals) {
  const auto width = static_cast<std::int64_t>(round_up(diagonals.size(), kWidthStep));
  const std::int64_t lowest = diagonals.begin - (width - diagonals.size()) / 2;
  return {lowest + part.begin, lowest + width - 1 + part.end};
}

void BandedAligner::add(std::string_view read, ReadRange part, const Excerpt& excerpt,
                        SignedSpan record, SignedSpan diagonals) {
  const SignedSpan text = text_under(part, diagonals);
  tasks_.push_back({.read = read,
                    .part = part,
                    .record = record,
                    .text_begin = text.begin,
                    .number = static_cast<std::uint32_t>(tasks_.size()),
                    .text_offset = static_cast<std::uint32_t>(texts_.size()),
                    .width = static_cast<int>(text.size()) + 1 - part.size()});
  excerpt.spell(text, record, texts_);
}

void BandedAligner::run(const Visitor& visit) {
  std::ranges::sort(tasks_, std::greater{},
                    [](const Task& task) { return std::tuple(task.width, task.part.size()); });
  for (std::span left(tasks_); !left.empty(); left = left.subspan(matrices_.ends.size())) {
    bands_.clear();
    for (const Task& task : left.first(std::min(left.size(), BandMatrices::kMostBands))) {
      if (task.width != left[0].width) break;
      const std::string_view read = task.read.substr(task.part.begin, task.part.size());
      bands_.push_back({read, {&texts_[task.text_offset], read.size() + task.width - 1}});
    }
    fill_bands(bands_, scores_, matrices_);
    for (std::size_t slot = 0; slot < matrices_.ends.size(); ++slot) {
      if (matrices_.ends[slot].total == 0) continue;
      const Trace trace = trace_back(bands_[slot], slot);
      if (!path_.empty()) visit(result_of(left[slot], bands_[slot], trace));
    }
  }
  tasks_.clear();
  texts_.clear();
}

/// The matrix holds no directions. They follow from the scores, and gaps are too rare for the
/// search for their lengths to matter. Going back without a gap for as long as possible is what
/// moves the gaps to the left.
BandedAligner::Trace BandedAligner::trace_back(const Band& band, std::size_t slot) {
  const auto cell = [&](int row, int diagonal) { return matrices_.cell(slot, row, diagonal); };
  const auto is_outside = [&](int row, int diagonal) {
    return band.text[row + diagonal] == kSeparator;
  };
  const auto [last_row, total] = matrices_.ends[slot];
  int row = last_row;
  int score = total - (row + 1 == std::ssize(band.read) ? scores_.clip : 0);
  int diagonal = 0;
  const auto came_without_gap = [&] {
    const int earned = is_outside(row, diagonal)
                           ? 0
                           : score_of_letters(band.read[row], band.text[row + diagonal], scores_);
    return cell(row - 1, diagonal) + earned == score;
  };
  while (!came_without_gap()) ++diagonal;

  const auto take_gap = [&] {
    // If gaps open for free, each piece of one fits too, so the search starts with the longest.
    const int step = scores_.gap_open == 0 ? -1 : 1;
    for (int gap = step == 1 ? 1 : band.width();; gap += step) {
      const int before = score + gap_cost(scores_, gap);
      const bool is_deletion = gap <= diagonal && cell(row, diagonal - gap) == before;
      if (!is_deletion && (gap > row || diagonal + gap >= band.width() ||
                           cell(row - gap, diagonal + gap) != before)) {
        continue;
      }
      score = before;
      row -= is_deletion ? 0 : gap;
      diagonal += is_deletion ? -gap : gap;
      return CigarStep{is_deletion ? CigarOperation::deletion : CigarOperation::insertion,
                       static_cast<std::uint32_t>(gap)};
    }
  };

  Trace trace{};
  const int match = scores_.match;
  path_.clear();
  while (true) {
    const int score_after_run = score;
    const int run_end = row + 1;
    for (; row >= 0 && score > 0; --row) {
      const int before = cell(row - 1, diagonal);
      const char letter = band.read[row];
      const bool is_match =
          before + match == score && letter == band.text[row + diagonal] && is_base(letter);
      if (!is_match && !came_without_gap()) break;
      score = before;
    }
    ReadRange run{row + 1, run_end};
    while (run.size() > 0 && is_outside(run.begin, diagonal)) ++run.begin;
    while (run.size() > 0 && is_outside(run.end - 1, diagonal)) --run.end;
    if (run.size() > 0) {
      if (path_.empty()) trace = {{}, {run.end, diagonal, score_after_run}, diagonal, diagonal};
      trace.first = {run.begin, diagonal, score};
      trace.lowest_diagonal = std::min(trace.lowest_diagonal, diagonal);
      trace.highest_diagonal = std::max(trace.highest_diagonal, diagonal);
      path_.push_back({CigarOperation::aligned, static_cast<std::uint32_t>(run.size())});
    }
    if (row < 0 || score == 0) break;
    const CigarStep gap = take_gap();
    if (!path_.empty()) path_.push_back(gap);
  }
  // A gap that leads in from beyond the record is no part of the alignment.
  while (!path_.empty() && path_.back().operation != CigarOperation::aligned) path_.pop_back();
  std::ranges::reverse(path_);
  return trace;
}

BandedAligner::Result BandedAligner::result_of(const Task& task, const Band& band,
                                               const Trace& trace) const {
  const auto& [first, last, lowest, highest] = trace;
  const int text_begin = first.row + first.diagonal;
  const int text_end = last.row + last.diagonal;
  Placement placement{.text = {task.text_begin + text_begin, task.text_begin + text_end},
                      .lowest_diagonal = task.text_begin - task.part.begin + lowest,
                      .score = last.score - first.score,
                      .read_begin = static_cast<std::int16_t>(task.part.begin + first.row),
                      .read_end = static_cast<std::int16_t>(task.part.begin + last.row),
                      .diagonal_span = static_cast<std::uint16_t>(highest - lowest),
                      .is_settled = true};
  placement.net_score =
      net_score_of(placement, static_cast<int>(task.read.size()), task.record, scores_);
  return {.task = task.number,
          .placement = placement,
          .path = path_,
          .read = band.read.substr(first.row, last.row - first.row),
          .text = band.text.substr(text_begin, text_end - text_begin)};
}

}  // namespace exsa
