#pragma once

#include <algorithm>
#include <cstdint>

#include "exsa/align.h"
#include "search/align/shared/excerpt.h"

namespace exsa {

/// A half-open range of the bases of a read.
struct ReadRange {
  int begin = 0;
  int end = 0;

  int size() const { return end - begin; }
  /// The same bases, counted from the read's other end.
  ReadRange turned(int read_length) const { return {read_length - end, read_length - begin}; }
  /// A bit for each 64th of the read that it covers.
  std::uint64_t coverage(int read_length) const {
    return low_bits(end * 64 / read_length) & ~low_bits(begin * 64 / read_length);
  }
};

/// A local alignment of a read, without its path. Offsets count along the read as it is oriented.
///
/// A diagonal is the text position at which the read's first base would lie if there were no gaps.
/// So a deletion raises the diagonal, and an insertion lowers it.
struct Placement {
  SignedSpan text;
  std::int64_t lowest_diagonal = 0;
  std::int32_t score = 0;
  std::int32_t net_score = 0;  ///< The score less the penalties for clipping. It ranks placements.
  std::int16_t read_begin = 0;
  std::int16_t read_end = 0;
  std::uint16_t diagonal_span =
      0;                     ///< Its highest diagonal less its lowest, and so zero without gaps.
  std::uint8_t support = 0;  ///< Its disjoint seeds of which every occurrence was examined.
  bool reverse : 1 = false;
  bool is_settled : 1 = false;       ///< Gaps cannot improve it.
  bool has_searched : 1 = false;     ///< Its mate has been sought beside it.
  bool has_sought_gaps : 1 = false;  ///< It has had a GapSearch.

  std::int64_t highest_diagonal() const { return lowest_diagonal + diagonal_span; }
  int aligned_bases() const { return read_end - read_begin; }
  ReadRange bases() const { return {read_begin, read_end}; }
  ReadRange sequenced_bases(int read_length) const {
    return reverse ? bases().turned(read_length) : bases();
  }
  /// Where the read starts as it was sequenced, with its clipped bases.
  std::int64_t five_prime_end(int read_length) const {
    return reverse ? text.end + (read_length - read_end) : text.begin - read_begin;
  }
};

/// The bases of a read that both placements align.
inline int shared_bases(const Placement& one, const Placement& other, int read_length) {
  const ReadRange first = one.sequenced_bases(read_length);
  const ReadRange second = other.sequenced_bases(read_length);
  return std::min(first.end, second.end) - std::max(first.begin, second.begin);
}

/// Rivals explain the same part of a read. Other placements can be the parts of a split read.
inline bool are_rivals(const Placement& one, const Placement& other, int read_length) {
  return 2 * shared_bases(one, other, read_length) >=
         std::min(one.aligned_bases(), other.aligned_bases());
}

/// What the lesser mate of a proper pair must score. Lesser placements are of no use.
constexpr int least_for_mate(const AlignScores& scores) {
  return std::max(1, scores.least * 3 / 5);
}

constexpr int gap_cost(const AlignScores& scores, int length) {
  return scores.gap_open + length * scores.gap_extend;
}

constexpr int score_of_letters(char read, char text, const AlignScores& scores) {
  if (read == text && is_base(read)) return scores.match;
  return is_base(read) && is_base(text) ? -scores.mismatch : -kUnknownBasePenalty;
}

/// No alignment goes on through a fall of its score by more than this: BWA-MEM's 100 matches, and
/// the two clipped ends that a cut makes.
constexpr int z_drop(const AlignScores& scores) { return 100 * scores.match + 2 * scores.clip; }

/// Bases that hang over an end of the record are clipped for free, as nothing else can be done.
constexpr int net_score_of(const Placement& placement, int read_length, SignedSpan record,
                           const AlignScores& scores) {
  const bool clips_start = placement.read_begin > 0 && placement.text.begin > record.begin;
  const bool clips_end = placement.read_end < read_length && placement.text.end < record.end;
  return placement.score - scores.clip * (int{clips_start} + int{clips_end});
}

}  // namespace exsa
