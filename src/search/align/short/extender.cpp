#include "search/align/short/extender.h"

#include <algorithm>
#include <tuple>

#include "search/align/short/gapless.h"
#include "search/align/short/z_drop.h"

namespace exsa {
namespace {

/// For each read and step.
constexpr std::size_t kMostBands = 12;
/// A rival that trails by more than this many matches hardly lowers a mapping quality.
constexpr int kTellingLead = 12;
/// In a tandem repeat a candidate has many diagonals, and a few show that they tie.
constexpr int kMostRivalPieces = 3;
constexpr std::size_t kMostRescuedDiagonals = 6;
/// Chance reaches this on about one diagonal in a million.
constexpr int kLeastRescuedRun = 15;
/// A shorter run cannot pay for a gap that leads out of the first band.
constexpr int kLeastRunBeyondGap = 12;

SignedSpan with_reach(SignedSpan diagonals, int read_length) {
  // A band is widened to the next multiple of its step.
  constexpr int kMargin = Extender::kReach + BandedAligner::kWidthStep / 2;
  return {diagonals.begin - kMargin, diagonals.end + read_length + kMargin};
}

}  // namespace

SignedSpan Extender::range_of(const Candidate& candidate, int read_length) {
  return with_reach(
      {candidate.lowest_diagonal, candidate.lowest_diagonal + candidate.diagonal_span() + 1},
      read_length);
}

SignedSpan Extender::range_of(const Rescue& rescue, int read_length) {
  const SignedSpan wanted = with_reach(rescue.region.diagonals, read_length);
  return {std::max(wanted.begin, rescue.record.begin), std::min(wanted.end, rescue.record.end)};
}

SignedSpan Extender::range_of(const GapSearch& search) {
  return with_reach({search.diagonals.begin + search.part.begin, search.diagonals.end},
                    search.part.end);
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
    queue_bands(read, kTellingLead * scores_.match);
  }
  finish();
}

void Extender::rescue(std::span<const Rescue> rescues, TextAnswers& text) {
  for (auto next = rescues.begin(); next != rescues.end();) {
    const std::uint32_t read = next->read;
    for (; next != rescues.end() && next->read == read; ++next) {
      scan_region(*next, next_excerpt(text));
    }
    queue_bands(read, kTellingLead * scores_.match + scores_.unpaired);
  }
  finish();
}

void Extender::search_gaps(std::span<const GapSearch> searches, TextAnswers& text) {
  for (const auto& [placement, scanned, part, loss, read] : searches) {
    if (touched_reads_.empty() || touched_reads_.back() != read) {
      if (banded_.is_full()) finish();
      touched_reads_.push_back(read);
    }
    const Excerpt& excerpt = next_excerpt(text);
    excerpt_count_ = 0;
    const SignedSpan record = excerpt.record_at(placement.text.begin);
    const std::string_view letters = reads_(read, placement.reverse).letters;
    find_runs(letters.substr(part.begin, part.size()), excerpt, record,
              {scanned.begin + part.begin, scanned.end + part.begin}, kLeastRunBeyondGap);
    for (DiagonalRun& run : runs_) run = {run.diagonal - part.begin, run.score * scores_.match};

    const SignedSpan own{placement.lowest_diagonal, placement.highest_diagonal() + 1};
    const SignedSpan wide = widen_to_runs(own, loss, runs_, scores_);
    if (placement.is_settled &&
        std::max(own.begin - wide.begin, wide.end - own.end) <= kLeastBandMargin) {
      continue;
    }
    const int margin = std::min<int>(
        kLeastBandMargin, static_cast<int>(BandedAligner::kWidestBand - wide.size()) / 2);
    banded_.add(letters, part, excerpt, record, {wide.begin - margin, wide.end + margin});
    owners_.push_back({record, read, placement.support, placement.reverse, true});
  }
  finish();
}

/// Scores the read roughly at each of these starts in the text, and keeps those that reach `least`.
void Extender::find_runs(std::string_view read, const Excerpt& excerpt, SignedSpan record,
                         SignedSpan starts, int least) {
  const auto count = static_cast<std::size_t>(starts.size());
  letters_.clear();
  excerpt.spell({starts.begin, starts.end + std::ssize(read)}, record, letters_);
  letters_.append(kDiagonalSlack, kSeparator);
  diagonal_scores_.resize(count + kDiagonalSlack);
  score_diagonals(read, letters_.data(), count, diagonal_scores_.data());
  runs_.clear();
  // The maximum of a group is found by vector instructions, and nearly always falls short.
  constexpr std::size_t kGroup = 32;
  for (std::size_t first = 0; first < count; first += kGroup) {
    std::uint8_t most = 0;
    for (std::size_t at = 0; at < kGroup; ++at) most = std::max(most, diagonal_scores_[first + at]);
    for (std::size_t at = first; most >= least && at < std::min(first + kGroup, count); ++at) {
      if (diagonal_scores_[at] < least) continue;
      runs_.push_back({starts.begin + static_cast<std::int64_t>(at), diagonal_scores_[at]});
    }
  }
}

/// Makes candidates of the best diagonals of the region.
void Extender::scan_region(const Rescue& rescue, const Excerpt& excerpt) {
  const MateRegion& region = rescue.region;
  find_runs(reads_(rescue.read, region.reverse).letters, excerpt, excerpt.range, region.diagonals,
            kLeastRescuedRun);
  if (runs_.size() > kMostRescuedDiagonals) {
    std::ranges::nth_element(
        runs_, runs_.begin() + kMostRescuedDiagonals, {}, [&](const DiagonalRun& run) {
          return std::tuple(-run.score, std::abs(run.diagonal - region.likeliest_diagonal),
                            run.diagonal);
        });
    runs_.resize(kMostRescuedDiagonals);
    std::ranges::sort(runs_, {}, &DiagonalRun::diagonal);
  }
  for (auto next = runs_.begin(); next != runs_.end();) {
    Candidate candidate{.lowest_diagonal = next->diagonal,
                        .read = static_cast<std::uint16_t>(rescue.read),
                        .reverse = region.reverse};
    while (next != runs_.end() && candidate.try_add(next->diagonal)) ++next;
    try_candidate(candidate);
  }
}

void Extender::try_candidate(const Candidate& candidate) {
  excerpts_[excerpt_count_ - 1].for_each_record(
      [&](SignedSpan record) { try_in_record(candidate, record); });
}

/// Adds the best piece `within` the record, and any that are seeded beside it on its diagonal, as
/// an inversion or a run of N leaves them.
void Extender::find_pieces(const Candidate& candidate, SignedSpan record, SignedSpan within,
                           std::int64_t diagonal) {
  const OrientedRead& read = reads_(candidate.read, candidate.reverse);
  // A gapless piece must be able to end where a gap begins, so a large penalty for clipping is
  // lowered to that for one mismatch.
  AlignScores lenient = scores_;
  lenient.clip = std::min(scores_.clip, scores_.match + scores_.mismatch);
  Placement piece =
      align_without_gaps(read, excerpts_[excerpt_count_ - 1], within, diagonal, lenient);
  if (piece.score < kLeastRescuedRun * scores_.match / 2) return;
  piece.net_score = net_score_of(piece, read.length(), record, scores_);
  pieces_.push_back(piece);
  if (piece.score < scores_.least || !candidate.is_seeded_beside(piece.bases(), read.length()))
    return;
  for (const SignedSpan side :
       {SignedSpan{std::max(within.begin, diagonal), piece.text.begin},
        SignedSpan{piece.text.end, std::min(within.end, diagonal + read.length())}}) {
    if (side.size() * scores_.match >= scores_.least)
      find_pieces(candidate, record, side, diagonal);
  }
}

void Extender::try_in_record(const Candidate& candidate, SignedSpan record) {
  const int length = states_[candidate.read].length;
  pieces_.clear();
  for (std::int64_t word = 0; word < std::ssize(candidate.diagonals); ++word) {
    for (std::uint64_t left = candidate.diagonals[word]; left != 0; left &= left - 1) {
      find_pieces(candidate, record, record,
                  candidate.lowest_diagonal + 64 * word + std::countr_zero(left));
    }
  }
  if (pieces_.empty()) return;
  ReadState& state = states_[candidate.read];
  if (pieces_.size() > 1) {
    std::ranges::sort(pieces_, [&](const Placement& one, const Placement& other) {
      return state.prefers(one, other);
    });
  }

  const std::size_t known = state.placements.size();
  for (Placement& piece : pieces_) {
    piece.reverse = candidate.reverse;
    piece.support = candidate.support;
    piece.is_settled = piece.net_score >= length * scores_.match - gap_cost(scores_, 1);
    if (piece.score < least_for_mate(scores_)) continue;
    const auto rivals = std::ranges::count_if(
        std::span(state.placements).subspan(known),
        [&](const Placement& kept) { return are_rivals(kept, piece, length); });
    if (rivals < kMostRivalPieces) state.placements.push_back(piece);
  }
  if (pieces_[0].is_settled) return;
  BandCandidate& band = band_candidates_.emplace_back(chain_pieces(length));
  band.excerpt = excerpt_count_ - 1;
  band.record = record;
}

/// Joins to the best piece each other one that aligns more of the read than the gap between them
/// costs. The band spans their diagonals, and more of the text if an end is still unaligned.
Extender::BandCandidate Extender::chain_pieces(int read_length) {
  const Placement& best = pieces_[0];
  SignedSpan diagonals{best.lowest_diagonal, best.lowest_diagonal + 1};
  int begin = best.read_begin;
  int end = best.read_end;
  int net_score = best.net_score;
  for (const Placement& piece : std::span(pieces_).subspan(1)) {
    const std::int64_t diagonal = piece.lowest_diagonal;
    const int added = std::max(0, begin - piece.read_begin) + std::max(0, piece.read_end - end);
    const auto gap = static_cast<int>(distance_to(diagonals, diagonal));
    const int gain =
        std::min(added * scores_.match, piece.score) + scores_.clip - gap_cost(scores_, gap);
    if (added == 0 || gain <= 0) continue;
    diagonals = {std::min(diagonals.begin, diagonal), std::max(diagonals.end, diagonal + 1)};
    begin = std::min<int>(begin, piece.read_begin);
    end = std::max<int>(end, piece.read_end);
    net_score += gain;
  }

  // In a tandem repeat, a piece may also explain the same bases better.
  piece_runs_.clear();
  for (const Placement& piece : pieces_)
    piece_runs_.push_back({piece.lowest_diagonal, piece.score});
  const SignedSpan chained = diagonals;
  diagonals =
      widen_to_runs(chained, read_length * scores_.match - best.net_score, piece_runs_, scores_);

  // At best, one gap leads to a perfect match of each clipped end.
  int best_possible = best.net_score;
  for (const int clipped : {int{best.read_begin}, read_length - best.read_end}) {
    if (clipped == 0) continue;
    best_possible += std::max(0, clipped * scores_.match + scores_.clip - gap_cost(scores_, 1));
  }
  if (diagonals.size() > chained.size())
    best_possible = read_length * scores_.match - gap_cost(scores_, 1);
  const bool has_loose_end = std::max(begin, read_length - end) > kReach / 2;
  const int margin = has_loose_end || diagonals.size() > 1 ? kReach - 4 : kLeastBandMargin;
  return {.best_possible = best_possible,
          .net_score = net_score,
          .diagonals = {diagonals.begin - margin, diagonals.end + margin},
          .support = best.support,
          .reverse = best.reverse};
}

/// Queues the best bands that might come within `lead` of the read's best placement.
void Extender::queue_bands(std::uint32_t read, int lead) {
  ReadState& state = states_[read];
  if (state.placements.size() > ReadState::kMostPlacements) state.tidy();
  const Placement* const best = state.best();
  if (best != nullptr) {
    std::erase_if(band_candidates_, [&](const BandCandidate& band) {
      return band.best_possible + lead < best->net_score;
    });
  }
  if (band_candidates_.size() > kMostBands) {
    std::ranges::nth_element(band_candidates_, band_candidates_.begin() + kMostBands,
                             std::greater{}, [&](const BandCandidate& band) {
                               return std::pair(band.net_score,
                                                state.tie_breaker(band.diagonals.begin));
                             });
    band_candidates_.resize(kMostBands);
  }
  for (const BandCandidate& band : band_candidates_) {
    banded_.add(reads_(read, band.reverse).letters, {0, state.length}, excerpts_[band.excerpt],
                band.record, band.diagonals);
    owners_.push_back({band.record, read, band.support, band.reverse, false});
  }
  band_candidates_.clear();
  excerpt_count_ = 0;
  touched_reads_.push_back(read);
  if (banded_.is_full()) finish();
}

void Extender::finish() {
  banded_.run([this](const BandedAligner::Result& result) {
    const Owner& owner = owners_[result.task];
    ReadState& state = states_[owner.read];
    const auto keep = [&](Placement placement) {
      if (placement.score < least_for_mate(scores_)) return;
      placement.net_score = net_score_of(placement, state.length, owner.record, scores_);
      placement.reverse = owner.reverse;
      placement.support = owner.support;
      placement.has_sought_gaps = owner.has_sought_gaps;
      state.placements.push_back(placement);
    };
    Placement whole = result.placement;
    whole.reverse = owner.reverse;
    const int loss = whole.aligned_bases() * scores_.match - whole.score;
    const int most_drop = tolerated_drop(whole, state, scores_);
    loss > most_drop ? split_at_drops(result, scores_, most_drop, keep) : keep(whole);
  });
  owners_.clear();
  for (const std::uint32_t read : touched_reads_) states_[read].tidy();
  touched_reads_.clear();
}

}  // namespace exsa
