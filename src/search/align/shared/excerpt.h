#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "search/align/shared/oriented_read.h"
#include "text/text_reader.h"

namespace exsa {

/// A half-open range of text positions or of diagonals. A read may hang over the start of the text.
struct SignedSpan {
  std::int64_t begin = 0;
  std::int64_t end = 0;

  std::int64_t size() const { return end - begin; }
};

/// A copy of a short range of the text, against which reads are aligned.
struct Excerpt {
  SignedSpan range;
  std::vector<std::uint64_t> words;  ///< From `range.begin` on, and then a spare one.
  std::vector<BreakRun> breaks;      ///< Those that overlap it, ascending.

  /// Makes room for `wanted`, with no breaks and all codes zero.
  void reset(SignedSpan wanted);
  /// `wanted` must lie in the text.
  void copy_from(TextReader& text, SignedSpan wanted);

  /// The 32 codes from `position` on, which must lie in the range. Breaks read as code zero.
  std::uint64_t word(std::int64_t position) const {
    const auto offset = static_cast<std::uint64_t>(position - range.begin);
    return bits_across(words[offset / kBasesPerWord], words[offset / kBasesPerWord + 1],
                       offset % kBasesPerWord * 2);
  }
  /// In the same layout, code 1 for each break.
  std::uint64_t break_marks(std::int64_t position) const;

  /// Calls `visit(SignedSpan)` for the part of each record that it holds.
  template <class Visitor>
  void for_each_record(Visitor&& visit) const {
    std::int64_t begin = range.begin;
    for (const BreakRun& run : breaks) {
      if (run.character() != kSeparator) continue;
      const auto separator = static_cast<std::int64_t>(run.begin);
      if (begin < separator) visit(SignedSpan{begin, separator});
      begin = static_cast<std::int64_t>(run.end());
    }
    if (begin < range.end) visit(SignedSpan{begin, range.end});
  }

  /// The part that it holds of the record at `position`, which must lie in the range.
  SignedSpan record_at(std::int64_t position) const {
    SignedSpan found;
    for_each_record([&](SignedSpan record) {
      if (record.begin <= position) found = record;
    });
    return found;
  }

  /// Appends the letters of `wanted`, with kSeparator for those outside `record`, which must lie in
  /// the range.
  void spell(SignedSpan wanted, SignedSpan record, std::string& letters) const;
};

}  // namespace exsa
