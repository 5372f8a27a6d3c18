#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "text/text_reader.h"

namespace exsa {

/// The codes of `count` positions, at most a word of them, with the last in the lowest bits.
inline std::uint64_t codes_at(TextReader& text, Position start, std::uint64_t count) {
  return count == 0 ? 0 : text.word(start) >> (64 - count * text.codes().bits());
}

/// How many letters, up to `most`, come before the one at `position` with no break between.
inline std::uint64_t letters_before(TextReader& text, Position position, std::uint64_t most) {
  Position begin = position - std::min<std::uint64_t>(position, most);
  for (BreakRun run = text.break_run(begin); run.begin < position; run = text.break_run(begin)) {
    begin = run.end();
  }
  return position - begin;
}

/// How many codes, up to `limit`, are equal going back from two positions. It ignores breaks.
inline std::uint64_t common_suffix(TextReader& text, Position end, TextReader& other,
                                   Position other_end, std::uint64_t limit) {
  const LetterCodes& codes = text.codes();
  const std::uint64_t per_word = codes.letters_per_word();
  for (std::uint64_t done = 0; done < limit;) {
    const std::uint64_t count = std::min(per_word, limit - done);
    const std::uint64_t difference = codes_at(text, end - done - count, count) ^
                                     codes_at(other, other_end - done - count, count);
    if (difference != 0) return done + std::countr_zero(difference) / codes.bits();
    done += count;
  }
  return limit;
}

}  // namespace exsa
