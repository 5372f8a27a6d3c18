#include "search/align/long/chunks.h"

#include <algorithm>
#include <cstdlib>
#include <span>

namespace exsa {
namespace {

/// A place in the second half of a chunk.
std::int32_t choose_cut(std::span<const Anchor> anchors, std::int32_t length) {
  constexpr std::int64_t kMostShift = 24;
  std::vector<const Anchor*> unique;
  for (const Anchor& anchor : anchors) {
    if (anchor.copies == 1 && anchor.query > length / 2 &&
        (unique.empty() || unique.back()->query < anchor.query))
      unique.push_back(&anchor);
  }
  Span longest;
  for (Span run; run.end < unique.size();) {
    const std::int64_t diagonal = unique[run.end]->diagonal();
    if (run.end > 0 && std::abs(diagonal - unique[run.end - 1]->diagonal()) > kMostShift) {
      run.begin = run.end;
    }
    if (++run.end - run.begin > longest.size()) longest = run;
  }
  return longest.size() < 3 ? length : unique[longest.begin + longest.size() / 2]->query;
}

}  // namespace

bool ChunkCutter::next(QueryChunk& chunk) {
  if (queries_.size() == 0) return false;
  const Span whole = reader_.strand(queries_.begin, false);
  const std::uint64_t begin = whole.begin + offset_;
  chunk = {.query = queries_.begin,
           .offset = offset_,
           .positions = {begin, std::min(whole.end, begin + QueryChunk::kMostBases)},
           .anchors = std::exchange(carried_, {})};
  take_anchors(chunk);
  if (chunk.positions.end == whole.end) {
    ++queries_.begin;
    offset_ = 0;
    return true;
  }
  const auto cut = choose_cut(chunk.anchors, static_cast<std::int32_t>(chunk.positions.size()));
  carried_.assign(std::ranges::lower_bound(chunk.anchors, cut, {}, &Anchor::query),
                  chunk.anchors.end());
  for (Anchor& anchor : carried_) anchor.query -= cut;
  std::erase_if(chunk.anchors, [cut](const Anchor& anchor) { return anchor.query > cut; });
  chunk.positions.end = begin + cut;
  offset_ += cut;
  return true;
}

/// Shortens the chunk if it has too many.
void ChunkCutter::take_anchors(QueryChunk& chunk) {
  std::vector<Anchor>& anchors = chunk.anchors;
  while (!matches_.empty() && matches_->query < chunk.positions.end) {
    const std::uint64_t seed = matches_->query;
    if (anchors.size() >= QueryChunk::kMostAnchors) {
      chunk.positions.end = seed;
      return;
    }
    const std::size_t first = anchors.size();
    for (; !matches_.empty() && matches_->query == seed; ++matches_) {
      anchors.push_back({.target = static_cast<std::int64_t>(matches_->target),
                         .query = static_cast<std::int32_t>(seed - chunk.positions.begin),
                         .is_frequent = matches_->is_frequent != 0});
    }
    // Frequent matches sort last.
    const std::uint64_t copies =
        anchors.back().is_frequent ? kAllOnes : divide_up(anchors.size() - first, genomes_);
    for (Anchor& anchor : std::span(anchors).subspan(first)) {
      anchor.copies = static_cast<std::uint8_t>(std::min<std::uint64_t>(copies, UINT8_MAX));
    }
  }
}

}  // namespace exsa
