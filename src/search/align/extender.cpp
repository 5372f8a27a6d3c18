#include "search/align/extender.h"

#include <algorithm>
#include <tuple>

#include "search/align/gapless.h"

namespace exsa {
namespace {

/// For each read and step.
constexpr std::size_t kMostBands = 12;
/// A rival that trails by more than this many matches hardly lowers a mapping quality.
constexpr int kTellingLead = 12;
/// In a tandem repeat a candidate has many diagonals, and a few show that they tie.
constexpr std::size_t kMostPiecesKept = 3;
constexpr std::size_t kMostRescuedDiagonals = 6;
/// Chance reaches this on about one diagonal in a million.
constexpr int kLeastRescuedRun = 15;

SignedSpan with_reach(SignedSpan diagonals, int read_length) {
  // A band is widened to the next multiple of its step.
  constexpr int kMargin = Extender::kReach + BandedAligner::kWidthStep / 2;
  return {diagonals.begin - kMargin, diagonals.end + read_length + kMargin};
}

}  // namespace

SignedSpan Extender::range_of(const Candidate& candidate, int read_length) {
  return with_reach({candidate.lowest_diagonal, candidate.lowest_diagonal + candidate.drift() + 1},
                    read_length);
}

SignedSpan Extender::range_of(const Rescue& rescue, int read_length) {
  const SignedSpan wanted = with_reach(rescue.region.diagonals, read_length);
  return {std::max(wanted.begin, rescue.record.begin), std::min(wanted.end, rescue.record.end)};
}

Excerpt& Extender::next_excerpt(TextAnswers& text) {
  if (excerpt_count_ == excerpts_.size()) excerpts_.emplace_back();
  Excerpt& excerpt = excerpts_[excerpt_count_++];
  text.next(excerpt);
  return excerpt;
}

void Extender::extend(std::span<const Candidate> candidates, TextAnswers& text) {
  for (auto next = candidates.begin(); next != candidates.end();) {
    const std::uint32_t read = next->read;
    for (; next != candidates.end() && next->read == read; ++next) {
      next_excerpt(text);
      try_candidate(*next);
    }
    pursue_prospects(read, kTellingLead * scores_.match);
  }
  finish();
}

void Extender::rescue(std::span<const Rescue> rescues, TextAnswers& text) {
  for (auto next = rescues.begin(); next != rescues.end();) {
    const std::uint32_t read = next->read;
    for (; next != rescues.end() && next->read == read; ++next) {
      scan_region(*next, next_excerpt(text));
    }
    pursue_prospects(read, kTellingLead * scores_.match + scores_.unpaired);
  }
  finish();
}

/// Scores every diagonal of the region roughly, and makes candidates of the best.
void Extender::scan_region(const Rescue& rescue, const Excerpt& excerpt) {
  const MateRegion& region = rescue.region;
  const OrientedRead& read = reads_(rescue.read, region.reverse);
  const auto count = static_cast<std::size_t>(region.diagonals.size());
  letters_.clear();
  excerpt.spell({region.diagonals.begin, region.diagonals.end + read.length()}, excerpt.range,
                letters_);
  letters_.append(kDiagonalSlack, kSeparator);
  diagonal_scores_.resize(count + kDiagonalSlack);
  score_diagonals(read.letters, letters_.data(), count, diagonal_scores_.data());

  diagonals_.clear();
  for (std::int64_t at = 0; at < region.diagonals.size(); ++at) {
    if (diagonal_scores_[at] >= kLeastRescuedRun) diagonals_.push_back(region.diagonals.begin + at);
  }
  if (diagonals_.size() > kMostRescuedDiagonals) {
    std::ranges::nth_element(
        diagonals_, diagonals_.begin() + kMostRescuedDiagonals, {}, [&](std::int64_t diagonal) {
          return std::tuple(-diagonal_scores_[diagonal - region.diagonals.begin],
                            std::abs(diagonal - region.likeliest_diagonal), diagonal);
        });
    diagonals_.resize(kMostRescuedDiagonals);
    std::ranges::sort(diagonals_);
  }
  for (auto next = diagonals_.begin(); next != diagonals_.end();) {
    Candidate candidate{.lowest_diagonal = *next,
                        .read = static_cast<std::uint16_t>(rescue.read),
                        .reverse = region.reverse};
    while (next != diagonals_.end() && candidate.try_add(*next)) ++next;
    try_candidate(candidate);
  }
}

void Extender::try_candidate(const Candidate& candidate) {
  excerpts_[excerpt_count_ - 1].for_each_record(
      [&](SignedSpan record) { try_in_record(candidate, record); });
}

void Extender::try_in_record(const Candidate& candidate, SignedSpan record) {
  const OrientedRead& read = reads_(candidate.read, candidate.reverse);
  const int length = read.length();
  // A piece must be free to end at a gap, however dear clipping is.
  AlignScores lenient = scores_;
  lenient.clip = std::min(scores_.clip, scores_.match + scores_.mismatch);
  pieces_.clear();
  for (std::int64_t word = 0; word < std::ssize(candidate.diagonals); ++word) {
    for (std::uint64_t left = candidate.diagonals[word]; left != 0; left &= left - 1) {
      const std::int64_t diagonal = candidate.lowest_diagonal + 64 * word + std::countr_zero(left);
      Placement piece =
          align_without_gaps(read, excerpts_[excerpt_count_ - 1], record, diagonal, lenient);
      piece.merit = piece.score - clipping_cost(scores_, piece.read_begin, piece.read_end, length);
      if (piece.score >= kLeastRescuedRun * scores_.match / 2) pieces_.push_back(piece);
    }
  }
  if (pieces_.empty()) return;
  ReadState& state = states_[candidate.read];
  if (pieces_.size() > 1) {
    std::ranges::sort(pieces_, [&](const Placement& one, const Placement& other) {
      return state.prefers(one, other);
    });
  }

  for (Placement& piece : std::span(pieces_).first(std::min(pieces_.size(), kMostPiecesKept))) {
    piece.reverse = candidate.reverse;
    piece.support = candidate.support;
    piece.is_settled = piece.merit >= length * scores_.match - gap_cost(scores_, 1);
    if (piece.score >= least_for_mate(scores_)) state.placements.push_back(piece);
  }
  if (pieces_[0].is_settled) return;
  Prospect& prospect = prospects_.emplace_back(chain_pieces(length));
  prospect.excerpt = excerpt_count_ - 1;
  prospect.record = record;
}

/// Joins to the best piece each other one that aligns more of the read than the gap between them
/// costs. The band spans their diagonals, and more of the text if an end is still unaligned.
Extender::Prospect Extender::chain_pieces(int read_length) const {
  const Placement& best = pieces_[0];
  SignedSpan diagonals{best.lowest_diagonal, best.lowest_diagonal + 1};
  int begin = best.read_begin;
  int end = best.read_end;
  int merit = best.merit;
  for (const Placement& piece : std::span(pieces_).subspan(1)) {
    const std::int64_t diagonal = piece.lowest_diagonal;
    const int added = std::max(0, begin - piece.read_begin) + std::max(0, piece.read_end - end);
    const auto gap = static_cast<int>(
        std::max<std::int64_t>({0, diagonals.begin - diagonal, diagonal + 1 - diagonals.end}));
    const int gain =
        std::min(added * scores_.match, piece.score) + scores_.clip - gap_cost(scores_, gap);
    if (added == 0 || gain <= 0) continue;
    diagonals = {std::min(diagonals.begin, diagonal), std::max(diagonals.end, diagonal + 1)};
    begin = std::min<int>(begin, piece.read_begin);
    end = std::max<int>(end, piece.read_end);
    merit += gain;
  }

  // At best, one gap leads to a perfect match of each clipped end.
  int promise = best.merit;
  for (const int clipped : {int{best.read_begin}, read_length - best.read_end}) {
    if (clipped == 0) continue;
    promise += std::max(0, clipped * scores_.match + scores_.clip - gap_cost(scores_, 1));
  }
  const bool has_loose_end = std::max(begin, read_length - end) > kReach / 2;
  const int margin = has_loose_end || diagonals.size() > 1 ? kReach - 4 : kReach / 2 - 1;
  return {.promise = promise,
          .merit = merit,
          .diagonals = {diagonals.begin - margin, diagonals.end + margin},
          .support = best.support,
          .reverse = best.reverse};
}

/// Queues the best prospects that might come within `lead` of the read's best placement.
void Extender::pursue_prospects(std::uint32_t read, int lead) {
  ReadState& state = states_[read];
  // Many reads may wait for their bands, so none keeps more room than it can use.
  if (state.placements.size() > ReadState::kMostPlacements) {
    state.tidy();
    state.placements.shrink_to_fit();
  }
  const Placement* const best = state.best();
  if (best != nullptr) {
    std::erase_if(prospects_,
                  [&](const Prospect& prospect) { return prospect.promise + lead < best->merit; });
  }
  if (prospects_.size() > kMostBands) {
    std::ranges::nth_element(
        prospects_, prospects_.begin() + kMostBands, std::greater{}, [&](const Prospect& prospect) {
          return std::pair(prospect.merit, state.lot_of(prospect.diagonals.begin));
        });
    prospects_.resize(kMostBands);
  }
  for (const Prospect& prospect : prospects_) {
    banded_.add(reads_(read, prospect.reverse).letters, excerpts_[prospect.excerpt],
                prospect.record, prospect.diagonals);
    owners_.push_back({.read = read, .support = prospect.support, .reverse = prospect.reverse});
  }
  prospects_.clear();
  excerpt_count_ = 0;
  touched_reads_.push_back(read);
  if (banded_.is_full()) finish();
}

void Extender::finish() {
  banded_.run([this](std::size_t task, Placement placement, std::span<const CigarStep>) {
    const Owner& owner = owners_[task];
    placement.reverse = owner.reverse;
    placement.support = owner.support;
    if (placement.score >= least_for_mate(scores_)) {
      states_[owner.read].placements.push_back(placement);
    }
  });
  owners_.clear();
  for (const std::uint32_t read : touched_reads_) states_[read].tidy();
  touched_reads_.clear();
}

}  // namespace exsa
