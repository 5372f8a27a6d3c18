#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "search/align/shared/excerpt.h"
#include "util/span.h"

// The aligner never touches the index. It lists its questions, and a route answers them: at once
// from memory, or after a sweep. So no result can depend on the route.

namespace exsa {

/// Which occurrences of a key are wanted.
struct OccurrenceLimits {
  std::uint32_t most;    ///< All, if there are no more than this,
  std::uint32_t sample;  ///< and otherwise this many, evenly spaced in the suffix array.
};

/// The occurrences of the keys that were listed. Reads, and the keys of each, must ascend.
class KeyAnswers {
 public:
  virtual ~KeyAnswers() = default;

  /// Turns to a read, and gives the count of each of its keys, which have these places in the list.
  virtual std::span<const std::uint64_t> counts(std::uint32_t read, Span keys) = 0;
  /// Appends, in any order, the wanted positions of one of them, counted from the read's first.
  virtual void append_positions(std::size_t key, std::vector<Position>& positions) = 0;
};

/// The text of the ranges that were listed, in that order.
class TextAnswers {
 public:
  virtual ~TextAnswers() = default;

  virtual void next(Excerpt& excerpt) = 0;
};

}  // namespace exsa
