#pragma once

#include <algorithm>
#include <cstdint>

#include "construct/item_layout.h"
#include "construct/tuning.h"
#include "index/stored_index.h"
#include "text/text_reader.h"

namespace exsa {

/// The text of a build, cut into chunks that threads scan apart from each other.
struct ChunkedText {
  ChunkedText(const StoredIndex& draft, const Tuning& tuning)
      : text(draft.text()),
        letters(File::open(text.letters.path())),
        layout(draft.codes(), std::max(text.length, tuning.assumed_length)),
        chunk_positions(tuning.chunk_positions) {}

  std::uint64_t chunk_count() const { return divide_up(text.length, chunk_positions); }
  /// The words of a bitmap over one chunk.
  std::uint64_t chunk_words() const { return chunk_positions / 64; }

  PackedText text;
  File letters;
  ItemLayout layout;
  std::uint64_t chunk_positions;
};

/// The bits of the word `group` of a bitmap that stand for the offsets from `begin` up to `end`.
inline std::uint64_t offsets_in_word(std::uint64_t group, std::uint64_t begin, std::uint64_t end) {
  return low_bits(end - 64 * group) & ~low_bits(subtract_or_zero(begin, 64 * group));
}

/// The part of a stretch of letters that lies in one chunk, as offsets from the chunk's start.
struct Stretch {
  std::uint64_t begin;
  std::uint64_t full_end;  ///< Keys from here to `end` are short.
  std::uint64_t end;
  std::uint64_t break_offset;    ///< This may lie beyond the chunk.
  std::uint64_t letters_before;  ///< Those of the same stretch, as far as the margin goes.
};

/// A chunk's codes, with a margin on both sides, in a form that is cheap to copy into a hot loop.
struct ChunkCodes {
  static constexpr std::uint64_t kMargin = 64;

  const std::uint64_t* words;
  std::uint64_t letter_bits;

  /// As TextReader::word. The offset may lie below zero, within the margin.
  std::uint64_t word(std::uint64_t offset) const {
    const std::uint64_t bit = (offset + kMargin) * letter_bits;
    return bits_across(words[bit / 64], words[bit / 64 + 1], bit % 64);
  }

  /// The words of the chunk itself.
  const std::uint64_t* first_word() const { return words + letter_bits; }

  /// Calls `visit(place, word)` for the 64 offsets of a group, in a loop that can be vectorised.
  template <class Visitor>
  void for_each_word(std::uint64_t group, Visitor visit) const {
    if (letter_bits != 2) {
      for (std::uint64_t place = 0; place < 64; ++place) visit(place, word(64 * group + place));
      return;
    }
    for (std::uint64_t half = 0; half < 2; ++half) {
      const std::uint64_t first = words[2 * group + half + 2];
      const std::uint64_t second = words[2 * group + half + 3];
      for (std::uint64_t place = 0; place < 32; ++place) {
        visit(32 * half + place, bits_across(first, second, 2 * place));
      }
    }
  }
};

/// One thread's current chunk.
class TextChunk {
 public:
  TextChunk(const ChunkedText& chunks, MemoryBudget& budget);

  /// Returns false, having read no letters, if the chunk lies within one run of breaks.
  bool load(std::uint64_t chunk);

  Position begin() const { return begin_; }
  ChunkCodes codes() const { return {words_.data(), chunks_.layout.letter_bits()}; }

  template <class Visitor>
  void for_each_stretch(Visitor visit) {
    reader_.for_each_stretch(
        subtract_or_zero(begin_, ChunkCodes::kMargin), end_, [&](Position first, Position stop) {
          if (stop <= begin_) return;
          const std::uint64_t begin = subtract_or_zero(first, begin_);
          const std::uint64_t end = std::min(stop, end_) - begin_;
          const std::uint64_t full_end =
              subtract_or_zero(stop - begin_ + 1, chunks_.layout.key_letters());
          visit(Stretch{.begin = begin,
                        .full_end = std::clamp(full_end, begin, end),
                        .end = end,
                        .break_offset = stop - begin_,
                        .letters_before = subtract_or_zero(begin_, first)});
        });
  }

 private:
  const ChunkedText& chunks_;
  TextReader reader_;
  Buffer<std::uint64_t> words_;
  Position begin_ = 0;
  Position end_ = 0;
};

}  // namespace exsa
