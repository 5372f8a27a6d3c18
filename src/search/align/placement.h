#pragma once

#include <algorithm>
#include <cstdint>

#include "exsa/align.h"
#include "search/align/excerpt.h"

namespace exsa {

/// A local alignment of a read, without its path. Offsets count along the read as it is oriented.
///
/// A diagonal is the text position at which the read's first base would lie if there were no gaps.
/// So a deletion raises the diagonal, and an insertion lowers it.
struct Placement {
  SignedSpan text;
  std::int64_t lowest_diagonal = 0;
  std::int32_t score = 0;
  std::int32_t merit = 0;  ///< The score less the penalties for clipping. It ranks placements.
  std::int16_t read_begin = 0;
  std::int16_t read_end = 0;
  std::uint8_t drift = 0;    ///< Its highest diagonal less its lowest, and so zero without gaps.
  std::uint8_t support = 0;  ///< Its disjoint seeds of which every occurrence was examined.
  bool reverse : 1 = false;
  bool is_settled : 1 = false;    ///< Gaps cannot improve it.
  bool has_searched : 1 = false;  ///< Its mate has been sought beside it.

  std::int64_t highest_diagonal() const { return lowest_diagonal + drift; }
  int aligned_bases() const { return read_end - read_begin; }
  /// Where the read starts as it was sequenced, with its clipped bases.
  std::int64_t five_prime_end(int read_length) const {
    return reverse ? text.end + (read_length - read_end) : text.begin - read_begin;
  }
};

/// The bases of a read that both placements align.
inline int shared_bases(const Placement& one, const Placement& other, int read_length) {
  const bool is_turned = one.reverse != other.reverse;
  const int begin = is_turned ? read_length - other.read_end : other.read_begin;
  return std::min<int>(one.read_end, begin + other.aligned_bases()) -
         std::max<int>(one.read_begin, begin);
}

/// Rivals explain the same part of a read. Other placements can be the parts of a split read.
inline bool are_rivals(const Placement& one, const Placement& other, int read_length) {
  return 2 * shared_bases(one, other, read_length) >=
         std::min(one.aligned_bases(), other.aligned_bases());
}

/// What the mate of a proper pair must score. Lesser placements are of no use.
constexpr int least_for_mate(const AlignScores& scores) {
  return std::max(1, scores.least * 3 / 5);
}

constexpr int gap_cost(const AlignScores& scores, int length) {
  return scores.gap_open + length * scores.gap_extend;
}

constexpr int clipping_cost(const AlignScores& scores, int begin, int end, int read_length) {
  return scores.clip * (int{begin > 0} + int{end < read_length});
}

}  // namespace exsa
