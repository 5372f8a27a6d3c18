#pragma once

#include <concepts>
#include <cstdint>

#include "extmem/distribute/batched_lookup.h"
#include "index/access/text_windows.h"
#include "util/progress.h"

namespace exsa {

/// Fetches what the text has at many positions, given in any order, from a text larger than memory.
/// Ask for all, call `answer`, and then take the answers in the order of asking.
///
/// A TextSweep also takes questions to windows of the text, but its answers need a sort to regain
/// their order. This measures faster where every answer has one size (docs/performance.md).
///
/// I/O:    One read of the text. Each question is written and read once, as 6 bytes and its Answer.
/// Memory: `queue_memory` while asking and taking; `answer` uses most of what is free, up to
///         `most_text_memory`.
template <class Answer>
class TextFetcher {
 public:
  TextFetcher(const StoredIndex& index, Workspace& workspace, std::uint64_t queue_memory,
              std::uint64_t most_text_memory = kAllOnes);

  /// The text is answered in this many segments, each with a queue on the scratch disks.
  std::uint64_t segment_count() const { return windows_.count(); }

  void ask(Position position) { queue(position, 0); }
  /// The start of the text reads as a break.
  void ask_before(Position position) {
    if (position >= text_length()) throw_outside();
    ask(position == 0 ? text_length() - 1 : position - 1);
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
    if (position >= text_length()) throw_outside();
    const std::size_t window = windows_.number_of(position);
    lookup_.ask(window, static_cast<std::uint32_t>(position - windows_[window].begin) | kind);
    ++asked_;
  }
  std::uint64_t text_length() const { return index_.shape().text_length; }
  [[noreturn]] void throw_outside() const {
    const DataFile& letters = index_.file(Part::text);
    letters.throw_damaged(letters.size());
  }

  /// A question is an offset within a segment of the text, with this flag unless `ask` made it.
  static constexpr std::uint32_t kOtherKind = 1U << 31;

  MemoryBudget& budget_;
  StoredIndex index_;
  TextWindows windows_;  ///< Each thread holds one.
  std::uint64_t asked_ = 0;
  Lookup lookup_;
};

/// Answers with a letter's code, or LetterCodes::kBreak.
using LetterFetcher = TextFetcher<std::uint8_t>;
/// Answers as TextReader::word does.
using WordFetcher = TextFetcher<std::uint64_t>;

extern template class TextFetcher<std::uint8_t>;
extern template class TextFetcher<std::uint64_t>;

}  // namespace exsa
