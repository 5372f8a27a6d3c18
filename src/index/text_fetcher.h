#pragma once

#include <concepts>
#include <cstdint>

#include "extmem/batched_lookup.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// Fetches what the text has at many positions, given in any order, from a text larger than memory.
/// Ask for all, call `answer`, and then take the answers in the order of asking.
///
/// I/O:    One read of the text. Each question is written and read once, as 6 bytes and its Answer.
/// Memory: `queue_memory` while asking and taking; `answer` uses `text_memory`.
template <class Answer>
class TextFetcher {
 public:
  TextFetcher(const StoredIndex& index, Workspace& workspace, std::uint64_t queue_memory,
              std::uint64_t text_memory);

  /// The text is answered in this many segments, each with a queue on the scratch disks.
  std::uint64_t segment_count() const { return (text_.length >> segment_bits_) + 1; }

  void ask(Position position) { queue(position, 0); }
  /// The start of the text reads as a break.
  void ask_before(Position position) {
    if (position >= text_.length) throw_outside();
    ask(position == 0 ? text_.length - 1 : position - 1);
  }
  /// For the code as it is stored, which is zero at a break. That saves telling the two apart.
  void ask_stored_code(Position position) requires std::same_as<Answer, std::uint8_t> {
    queue(position, kOtherKind);
  }
  /// For the number of letters up to the next break.
  void ask_length(Position position) requires std::same_as<Answer, std::uint64_t> {
    queue(position, kOtherKind);
  }

  void answer(const Progress& progress);
  Answer next() { return lookup_.next(); }

 private:
  using Lookup = BatchedLookup<std::uint32_t, Answer>;

  void queue(Position position, std::uint32_t kind) {
    if (position >= text_.length) throw_outside();
    lookup_.ask(position >> segment_bits_,
                static_cast<std::uint32_t>(position & low_bits(segment_bits_)) | kind);
  }
  [[noreturn]] void throw_outside() const { text_.letters.throw_damaged(text_.letters.size()); }

  /// A question is an offset within a segment of the text, with this flag unless `ask` made it.
  static constexpr std::uint32_t kOtherKind = 1U << 31;

  MemoryBudget& budget_;
  PackedText text_;
  Caching caching_;  ///< Each thread holds one segment.
  unsigned segment_bits_;
  Lookup lookup_;
};

/// Answers with a letter's code, or LetterCodes::kBreak.
using LetterFetcher = TextFetcher<std::uint8_t>;
/// Answers as TextReader::word does.
using WordFetcher = TextFetcher<std::uint64_t>;

extern template class TextFetcher<std::uint8_t>;
extern template class TextFetcher<std::uint64_t>;

}  // namespace exsa
