#include "search/align/short/gapless.h"

#include <algorithm>
#include <bit>

#include "search/lookup/packed_pattern.h"

namespace exsa {

// This is Kadane's search for the best run of a series. A run that starts with the read or the
// record, or ends with either, is credited with the penalty for clipping that it saves.
EXSA_CPU_DISPATCH
Placement align_without_gaps(const OrientedRead& read, const Excerpt& excerpt, SignedSpan record,
                             std::int64_t diagonal, const AlignScores& scores) {
  const int length = read.length();
  const auto from = static_cast<int>(std::clamp<std::int64_t>(record.begin - diagonal, 0, length));
  const auto to = static_cast<int>(std::clamp<std::int64_t>(record.end - diagonal, 0, length));

  // A run is its score, above its start. So comparisons need no branches, which could not be
  // predicted. A tie goes to the later start and the earlier end.
  constexpr int kOffsetBits = 12;
  constexpr std::int64_t kPoint = std::int64_t{1} << 2 * kOffsetBits;
  const std::int64_t match = scores.match * kPoint;
  std::int64_t run = scores.clip * kPoint + from;
  std::int64_t best = 0;
  int done = from;
  const auto run_to = [&](int end, std::int64_t credit) {
    run += (end - done) * match;
    best = std::max(best, run + credit + (std::int64_t{length - end} << kOffsetBits));
  };
  const std::int64_t drop = (z_drop(scores) + 1) * kPoint;
  for (int offset = from; offset < to && best - run < drop; offset += kBasesPerWord) {
    std::uint64_t unknown =
        read.unknown != nullptr ? PackedPattern{read.unknown}.word(offset, 2) : 0;
    if (!excerpt.breaks.empty()) unknown |= excerpt.break_marks(diagonal + offset);
    std::uint64_t differences =
        PackedPattern{read.words}.word(offset, 2) ^ excerpt.word(diagonal + offset);
    differences = ((differences | differences >> 1) & kLowBitOfEachCode) | unknown;
    differences &= high_bits(2 * (to - offset));
    while (differences != 0) {
      const int zeros = std::countl_zero(differences);
      const std::uint64_t mark = std::uint64_t{1} << (63 - zeros);
      differences ^= mark;
      run_to(offset + zeros / 2, 0);
      done = offset + zeros / 2 + 1;
      const int penalty = (unknown & mark) != 0 ? kUnknownBasePenalty : scores.mismatch;
      run = std::max<std::int64_t>(run - penalty * kPoint, done);
    }
  }
  if (best - run < drop) run_to(to, scores.clip * kPoint);

  const auto begin = static_cast<std::int16_t>(best & low_bits(kOffsetBits));
  const auto end =
      static_cast<std::int16_t>(length - (best >> kOffsetBits & low_bits(kOffsetBits)));
  const int credit = scores.clip * (int{begin == from} + int{end == to});
  return {.text = {diagonal + begin, diagonal + end},
          .lowest_diagonal = diagonal,
          .score = begin < end ? static_cast<int>(best / kPoint) - credit : 0,
          .read_begin = begin,
          .read_end = end};
}

}  // namespace exsa
