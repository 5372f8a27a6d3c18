#pragma once

#include <cstdint>

#include "extmem/batched_lookup.h"
#include "index/stored_index.h"
#include "index/text_segments.h"

namespace exsa {

/// Fetches the letters before many positions, in any order, from a text larger than memory.
///
/// I/O:    One read of the text, and 7 bytes written and read for each position.
/// Memory: `queue_memory` while asking and taking; `answer` uses `text_memory`.
class PrecedingLetters {
 public:
  PrecedingLetters(const StoredIndex& index, Workspace& workspace, std::uint64_t queue_memory,
                   std::uint64_t text_memory);

  void ask(Position position) {
    if (position >= text_.length) text_.letters.throw_damaged(text_.letters.size());
    // The text ends in a separator, which serves for the start too.
    const Position before = position == 0 ? text_.length - 1 : position - 1;
    lookup_.ask(before >> segments_.bits, segments_.offset_of(before));
  }
  void answer();
  /// The next letter's code, or LetterCodes::kBreak.
  std::uint8_t next() { return lookup_.next(); }

 private:
  using Lookup = BatchedLookup<std::uint32_t, std::uint8_t>;

  Workspace& workspace_;
  PackedText text_;
  TextSegments segments_;
  Lookup lookup_;
};

}  // namespace exsa
