#pragma once

#include <cstdint>
#include <string_view>

#include "index/catalog.h"
#include "index/lcp_reader.h"
#include "text/text_reader.h"

namespace exsa {

/// Finds patterns by walking down the tree of lcp-intervals, with the child table. A search visits
/// at most one node for each letter of the pattern, whatever the size of the text.
///
/// Memory: The child table, which is as large as the suffix array. Map the index for speed.
class TopDownSearch {
 public:
  TopDownSearch(const StoredIndex& index, Workspace& workspace);

  /// The ranks of the suffixes that start with `pattern`, which must not be empty.
  Span find(std::string_view pattern);

 private:
  Rank child(Rank rank) const {
    return load<std::uint64_t>(&children_[rank * width_]) & low_bits(8 * width_);
  }
  /// Where the second child of an lcp-interval begins.
  Rank first_boundary(Span node) const;
  /// The suffixes that start with as many of the pattern's letters as the prefix table covers.
  Span bucket(std::string_view pattern);
  /// Drops the suffixes that have no more than `depth` letters. These come first.
  Span drop_ended(Span ranks, std::uint64_t depth);
  /// The child of `node`, an interval of suffixes that share `depth` letters, for the next letter.
  Span descend(Span node, std::uint64_t depth, unsigned code);

  const LetterCodes& codes_;
  IndexShape shape_;
  unsigned width_;
  IntegerReader prefixes_;
  SuffixArrayReader suffixes_;
  LcpReader lcp_;
  TextReader text_;
  Buffer<std::byte> children_;
};

}  // namespace exsa
