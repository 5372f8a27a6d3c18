#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "index/stored_index.h"
#include "search/reads/record_finder.h"
#include "text/text_reader.h"

namespace exsa {

/// The coordinates of the indexed records and then of their reverse complements, as in an index of
/// both strands. So one number gives a place and its strand, and queries are never turned.
class TargetAxis {
 public:
  explicit TargetAxis(const IndexShape& shape) : forward_length_(shape.forward_length()) {}

  std::uint64_t length() const { return 2 * forward_length_; }
  bool is_reverse(std::uint64_t position) const { return position >= forward_length_; }
  /// The same bases on the other strand.
  Span mirror(Span bases) const { return {length() - 1 - bases.end, length() - 1 - bases.begin}; }
  Span forward(Span bases) const { return is_reverse(bases.begin) ? mirror(bases) : bases; }

 private:
  std::uint64_t forward_length_;
};

/// One thread's access to the letters along a TargetAxis.
///
/// I/O:    A chain reads its stretch of the text once, in blocks.
/// Memory: 512 KiB, and the longest view.
class TargetText : public TargetAxis {
 public:
  TargetText(const StoredIndex& index, MemoryBudget& budget);

  /// It is valid until the next call.
  std::string_view view(std::int64_t begin, std::int64_t size);
  char at(std::int64_t position) { return view(position, 1).front(); }
  /// The record's strand that holds a position.
  Span record_at(std::uint64_t position);

 private:
  TextReader text_;
  RecordFinder records_;
  std::int64_t held_from_ = 0;
  std::string held_;
};

}  // namespace exsa
