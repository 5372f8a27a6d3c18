#include "search/align/long/chunk_aligner.h"

#include <algorithm>
#include <queue>
#include <tuple>

namespace exsa {
namespace {

constexpr double kHighestQuality = 60;
/// What a lead of one anchor adds to MAPQ.
constexpr double kQualityPerAnchor = 15;
/// An insertion counts as a move only if its bases have one clear place.
constexpr unsigned kLeastQualityOfMove = 30;
constexpr std::size_t kMostAlignedRivals = 5;
/// For all secondary alignments of a chunk, to bound their memory.
constexpr std::size_t kMostSecondarySteps = 64 * kKiB;
/// A match of frequent seeds alone that is shorter is a microsatellite, and says nothing.
constexpr std::uint64_t kShortestRepeatMatch = 200;

Span query_bases_of(const GridBox& box) {
  return {static_cast<std::uint64_t>(box.begin.query), static_cast<std::uint64_t>(box.end.query)};
}

AnchorChain links_within(AnchorChain chain, Span bases) {
  return links_within(chain, static_cast<std::int64_t>(bases.begin),
                      static_cast<std::int64_t>(bases.end));
}

/// A chain of the anchors that another has left may lead to the same alignment.
bool share_an_end(std::span<const AlignedPiece> ones, std::span<const AlignedPiece> others) {
  return std::ranges::any_of(ones, [&](const AlignedPiece& one) {
    return std::ranges::any_of(others, [&](const AlignedPiece& other) {
      return one.box.begin == other.box.begin || one.box.end == other.box.end;
    });
  });
}

}  // namespace

ChunkAligner::ChunkAligner(const StoredIndex& index, const QueryBatch& batch,
                           const LongPreset& preset, MemoryBudget& budget)
    : preset_(preset),
      lease_(budget, kMemory - kMiB),
      queries_(batch.text(), budget, {.bytes = 128 * kKiB, .block_bytes = 32 * kKiB}),
      target_(index, budget),
      chainer_(target_),
      filler_(preset.scores, target_) {}

std::vector<AlignedPiece> ChunkAligner::align(QueryChunk& chunk) {
  if (chunk.anchors.empty()) return {};
  load(chunk);
  const auto frequent =
      std::stable_partition(chunk.anchors.begin(), chunk.anchors.end(),
                            [](const Anchor& anchor) { return !anchor.is_frequent; });
  frequent_ = {frequent, chunk.anchors.end()};
  chains_ = chainer_.chain({chunk.anchors.begin(), frequent}, weight_);
  take_best_chains();
  try_frequent_seeds();
  split_at_moves();
  for (AlignedPiece& piece : pieces_) left_align_gaps(piece, query_, target_);
  std::ranges::stable_sort(pieces_, {}, [](const AlignedPiece& piece) {
    return std::pair(piece.is_secondary, piece.is_secondary ? 0 : piece.box.begin.query);
  });
  return std::exchange(pieces_, {});
}

void ChunkAligner::load(const QueryChunk& chunk) {
  const auto [begin, end] = chunk.positions;
  query_ = queries_.extract(begin, end - begin);
  // The target has no lower case, so an N matches nothing there.
  for (BreakRun run = queries_.break_run(begin); run.begin < end;
       run = queries_.break_run(run.end())) {
    const std::uint64_t first = std::max<std::uint64_t>(run.begin, begin);
    std::fill_n(&query_[first - begin], std::min<std::uint64_t>(run.end(), end) - first, 'n');
  }
  filler_.set_query(query_);
  weight_ = static_cast<int>(
      std::max(preset_.seed_length, preset_.stride_for(chunk.offset + end - begin)));
  openings_ = {{query_.size(), {.bases = {0, query_.size()}}}};
  moves_.clear();
  secondary_steps_ = 0;
}

void ChunkAligner::take_best_chains() {
  // Of equal chains the first in the index wins, so that a query's chunks agree.
  const auto is_worse = [this](AnchorChain one, AnchorChain other) {
    return std::tuple(chainer_.score_of(one), other.front().target, other.front().query) <
           std::tuple(chainer_.score_of(other), one.front().target, one.front().query);
  };
  std::priority_queue waiting(chains_.begin(), chains_.end(), is_worse);
  while (!waiting.empty() && !openings_.empty()) {
    const AnchorChain chain = waiting.top();
    waiting.pop();
    for (auto open = openings_.lower_bound(chain.front().query);
         open != openings_.end() &&
         std::cmp_less_equal(open->second.bases.begin, chain.back().query);
         ++open) {
      const AnchorChain part = links_within(chain, open->second.bases);
      if (part.size() == chain.size()) {
        for (const AnchorChain doubtful : contest(chain, open->second)) waiting.push(doubtful);
        break;
      }
      if (chainer_.is_credible(part)) waiting.push(part);
    }
  }
}

/// Places what lies wholly in a large repeat on some copy of it.
void ChunkAligner::try_frequent_seeds() {
  std::uint64_t next_try = 0;
  for (const Anchor& anchor : frequent_) {
    const auto base = static_cast<std::uint64_t>(anchor.query);
    if (base < next_try) continue;
    const auto open = openings_.lower_bound(base);
    if (open == openings_.end()) return;
    const auto [bases, is_insertion] = open->second;
    if (is_insertion || !bases.contains(base) || bases.size() < kShortestRepeatMatch) continue;
    const ChainLink link{anchor.target, anchor.query, 0};
    Attempt found = attempt({&link, 1}, open->second);
    if (found.bases.size() >= kShortestRepeatMatch) accept(found, 0, open->second);
    next_try = base + kShortestRepeatMatch;
  }
}

/// Returns the parts of the winner that need a contest of their own.
std::vector<AnchorChain> ChunkAligner::contest(AnchorChain chain, const Opening& opening) {
  std::vector<Attempt> attempts;
  attempts.push_back(attempt(chain, opening));
  if (attempts[0].pieces.empty()) return {};
  int unaligned_score = 0;
  std::size_t tried = 0;
  for (const AnchorChain rival : rivals_of(chain)) {
    if (!is_close(rival, chain) ||
        ++tried > std::max<std::size_t>(kMostAlignedRivals, preset_.secondary)) {
      unaligned_score = chainer_.score_of(rival);
      break;
    }
    Attempt other = attempt(rival, opening);
    const auto is_same = [&](const Attempt& one) { return share_an_end(one.pieces, other.pieces); };
    if (other.pieces.empty() || std::ranges::any_of(attempts, is_same)) continue;
    attempts.insert(
        std::ranges::upper_bound(attempts, other.merit, std::greater(), &Attempt::merit),
        std::move(other));
    // A loser's path is kept only as far as it may be reported.
    std::size_t steps = 0;
    for (Attempt& loser : std::span(attempts).subspan(1)) {
      for (AlignedPiece& piece : loser.pieces) {
        steps += piece.path.steps().size();
        if (preset_.secondary == 0 || steps > kMostSecondarySteps) piece.path = {};
      }
    }
  }
  Attempt& winner = attempts[0];
  double quality = quality_of_lead(chain, unaligned_score);
  if (attempts.size() > 1) {
    const double differences = static_cast<double>(winner.merit - attempts[1].merit) /
                               (preset_.scores.match + preset_.scores.mismatch);
    quality = std::min(quality, differences * preset_.quality_per_difference);
  }
  if (opening.is_insertion &&
      (quality < kLeastQualityOfMove || 2 * winner.bases.size() < opening.bases.size())) {
    return {};
  }
  std::vector<AnchorChain> doubtful = withhold_doubtful_pieces(winner);
  if (doubtful.empty()) keep_secondary(std::span(attempts).subspan(1), winner.merit);
  if (!winner.pieces.empty()) accept(winner, static_cast<unsigned>(quality), opening);
  return doubtful;
}

/// A piece that is cut off from the rest of its chain cannot lean on that in a repeat.
std::vector<AnchorChain> ChunkAligner::withhold_doubtful_pieces(Attempt& winner) const {
  std::vector<AnchorChain> doubtful;
  if (winner.pieces.size() == 1) return doubtful;
  std::erase_if(winner.pieces, [&](const AlignedPiece& piece) {
    const AnchorChain part = links_within(winner.chain, query_bases_of(piece.box));
    if (part.size() == winner.chain.size() || !chainer_.is_credible(part)) return false;
    const std::vector<AnchorChain> rivals = rivals_of(part);
    if (rivals.empty() || !is_close(rivals.front(), part)) return false;
    doubtful.push_back(part);
    return true;
  });
  return doubtful;
}

/// In a noisy read, the scores of two like chains differ by a few anchors through chance.
bool ChunkAligner::is_close(AnchorChain rival, AnchorChain chain) const {
  const int score = chainer_.score_of(chain);
  const int rival_score = chainer_.score_of(rival);
  return 5 * rival_score >= 3 * score || rival_score + 3 * weight_ >= score;
}

/// The parts of other chains that lie beside this one in the query, with the best first.
std::vector<AnchorChain> ChunkAligner::rivals_of(AnchorChain chain) const {
  std::vector<AnchorChain> rivals;
  for (const AnchorChain other : chains_) {
    const AnchorChain part = links_within(other, chain.front().query, chain.back().query);
    if (!part.empty() && part.data() != chain.data()) rivals.push_back(part);
  }
  const std::size_t most = kMostAlignedRivals + preset_.secondary + 1;
  const auto last = rivals.begin() + static_cast<std::ptrdiff_t>(std::min(most, rivals.size()));
  std::ranges::partial_sort(rivals, last, {}, [this](AnchorChain rival) {
    return std::pair(-chainer_.score_of(rival), rival.front().target);
  });
  rivals.erase(last, rivals.end());
  return rivals;
}

ChunkAligner::Attempt ChunkAligner::attempt(AnchorChain chain, const Opening& opening) {
  Attempt result{chain, split_path(filler_.fill(chain, opening.bases), preset_, filler_, target_)};
  if (result.pieces.empty()) return result;
  std::ranges::sort(result.pieces, {}, [](const auto& piece) { return piece.box.begin.query; });
  for (const AlignedPiece& piece : result.pieces) result.merit += piece.merit;
  result.bases = query_bases_of({result.pieces.front().box.begin, result.pieces.back().box.end});
  return result;
}

/// MAPQ as far as the chain leads the best rival that was not aligned. Frequent seeds hide rivals,
/// so a few anchors among many of them prove little.
double ChunkAligner::quality_of_lead(AnchorChain chain, int rival_score) const {
  const double anchors = share(chainer_.score_of(chain), weight_);
  const auto hidden = static_cast<double>(
      std::ranges::upper_bound(frequent_, chain.back().query, {}, &Anchor::query) -
      std::ranges::lower_bound(frequent_, chain.front().query, {}, &Anchor::query));
  const double lead = anchors - std::max(share(rival_score, weight_), 0.5);
  const double trust = std::min(1.0, 4 * anchors / (anchors + hidden));
  return std::clamp(kQualityPerAnchor * lead * trust, 0.0, kHighestQuality);
}

void ChunkAligner::accept(Attempt& winner, unsigned quality, Opening opening) {
  openings_.erase(opening.bases.end);
  if (opening.is_insertion) moves_.push_back(static_cast<std::int64_t>(winner.bases.begin));
  const auto open = [this](Span bases, bool is_insertion) {
    if (bases.size() > preset_.seed_length) openings_[bases.end] = {bases, is_insertion};
  };
  for (AlignedPiece& piece : winner.pieces) {
    open({opening.bases.begin, query_bases_of(piece.box).begin}, false);
    opening.bases.begin = piece.box.end.query;
    GridPoint point = piece.box.begin;
    for (const CigarStep& step : piece.path.steps()) {
      const GridPoint before = point;
      point.advance(step);
      if (step.operation == CigarOperation::insertion && step.length >= preset_.shortest_move) {
        open(query_bases_of({before, point}), true);
      }
    }
    piece.mapping_quality = quality;
    pieces_.push_back(std::move(piece));
  }
  open(opening.bases, false);
}

void ChunkAligner::keep_secondary(std::span<Attempt> losers, std::int64_t best_merit) {
  for (Attempt& loser : losers.first(std::min<std::size_t>(losers.size(), preset_.secondary))) {
    if (5 * loser.merit < 4 * best_merit) return;
    for (AlignedPiece& piece : loser.pieces) {
      secondary_steps_ += piece.path.steps().size();
      if (piece.path.steps().empty() || secondary_steps_ > kMostSecondarySteps) continue;
      piece.is_secondary = true;
      pieces_.push_back(std::move(piece));
    }
  }
}

void ChunkAligner::split_at_moves() {
  if (moves_.empty()) return;
  std::ranges::sort(moves_);
  for (AlignedPiece& whole : std::exchange(pieces_, {})) {
    const std::span steps = whole.path.steps();
    auto first = steps.begin();
    GridPoint begin = whole.box.begin;
    const auto keep_until = [&](auto end) {
      pieces_.push_back(best_piece_of({first, end}, begin, preset_.scores));
      pieces_.back().mapping_quality = whole.mapping_quality;
      pieces_.back().is_secondary = whole.is_secondary;
      if (pieces_.back().merit == 0) pieces_.pop_back();
    };
    GridPoint point = begin;
    for (auto step = steps.begin(); step != steps.end() && !whole.is_secondary; ++step) {
      const std::int64_t from = point.query;
      point.advance(*step);
      if (step->operation != CigarOperation::insertion) continue;
      const auto move = std::ranges::lower_bound(moves_, from);
      if (move == moves_.end() || *move >= point.query) continue;
      keep_until(step);
      first = step + 1;
      begin = point;
    }
    keep_until(steps.end());
  }
}

}  // namespace exsa
