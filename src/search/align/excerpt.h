#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "search/align/oriented_read.h"
#include "text/text_reader.h"

namespace exsa {

/// A half-open range of text positions. They are signed, as a read may hang over the text's start.
struct Stretch {
  std::int64_t begin = 0;
  std::int64_t end = 0;

  std::int64_t size() const { return end - begin; }
};

/// A copy of a short stretch of the text, against which reads are aligned.
struct Excerpt {
  Stretch stretch;
  std::vector<std::uint64_t> words;  ///< From `stretch.begin` on, and then a spare one.
  std::vector<BreakRun> breaks;      ///< Those that overlap it, ascending.

  /// Makes room for `wanted`, with no breaks and all codes zero.
  void reset(Stretch wanted);
  /// `wanted` must lie in the text.
  void copy_from(TextReader& text, Stretch wanted);

  /// The 32 codes from `position` on, which must lie in the stretch. Breaks read as code zero.
  std::uint64_t word(std::int64_t position) const {
    const auto offset = static_cast<std::uint64_t>(position - stretch.begin);
    return bits_across(words[offset / kBasesPerWord], words[offset / kBasesPerWord + 1],
                       offset % kBasesPerWord * 2);
  }
  /// In the same layout, code 1 for each break.
  std::uint64_t break_marks(std::int64_t position) const;

  /// Calls `visit(Stretch)` for the part of each record that it holds.
  template <class Visitor>
  void for_each_record(Visitor&& visit) const {
    std::int64_t begin = stretch.begin;
    for (const BreakRun& run : breaks) {
      if (run.character() != kSeparator) continue;
      const auto separator = static_cast<std::int64_t>(run.begin);
      if (begin < separator) visit(Stretch{begin, separator});
      begin = static_cast<std::int64_t>(run.end());
    }
    if (begin < stretch.end) visit(Stretch{begin, stretch.end});
  }

  /// Appends the letters of `wanted`, with kSeparator for those outside `record`, which must lie in
  /// the stretch.
  void spell(Stretch wanted, Stretch record, std::string& letters) const;
};

}  // namespace exsa
