#include "search/align/short/job/direct_answers.h"

#include <algorithm>

#include "search/lookup/lookup.h"

namespace exsa {
namespace {

constexpr std::size_t kRangesPerPrefetch = 32;

}  // namespace

KeyAnswers& DirectAnswers::keys() {
  ranks_.clear();
  first_searched_ = 0;
  return *this;
}

TextAnswers& DirectAnswers::text() {
  next_range_ = 0;
  return *this;
}

std::span<const std::uint64_t> DirectAnswers::counts(std::uint32_t /*read*/, Span keys) {
  const std::size_t searched_end = first_searched_ + ranks_.size();
  if (keys.end > searched_end) {
    ranks_.erase(ranks_.begin(),
                 ranks_.end() - static_cast<std::ptrdiff_t>(searched_end - keys.begin));
    first_searched_ = keys.begin;
    const std::size_t count = std::min(round_up(keys.end - searched_end, BinarySearch::kInFlight),
                                       aligner_.key_count() - searched_end);
    patterns_.resize(count);
    for (std::size_t at = 0; at < count; ++at) patterns_[at] = aligner_.key(searched_end + at);
    ranks_.resize(ranks_.size() + count);
    search_.find<PackedPattern>(patterns_, std::span(ranks_).last(count));
  }
  first_of_read_ = keys.begin - first_searched_;
  counts_.resize(keys.size());
  for (std::size_t key = 0; key < keys.size(); ++key) {
    counts_[key] = ranks_[first_of_read_ + key].size();
  }
  return counts_;
}

void DirectAnswers::append_positions(std::size_t key, std::vector<Position>& positions) {
  SuffixArrayReader& suffixes = search_.suffix_array();
  const auto [most, sample] = aligner_.limits();
  for_each_sampled_rank(ranks_[first_of_read_ + key], most, sample,
                        [&](Rank rank) { positions.push_back(suffixes[rank]); });
}

void DirectAnswers::next(Excerpt& excerpt) {
  const std::span ranges = aligner_.ranges().subspan(next_range_);
  TextReader& text = search_.text();
  if (next_range_++ % kRangesPerPrefetch == 0) {
    for (const SignedSpan& range : ranges.first(std::min(ranges.size(), kRangesPerPrefetch))) {
      text.prefetch(range.begin);
      text.prefetch(range.end);
    }
  }
  excerpt.copy_from(text, ranges[0]);
}

}  // namespace exsa
