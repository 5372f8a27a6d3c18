#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "index/manifest.h"
#include "search/hits/hit.h"
#include "search/hits/search_rules.h"
#include "search/lookup/packed_pattern.h"
#include "text/text_reader.h"

namespace exsa {

/// The code for each set of bases, where a set has the bits 1, 2, 4 and 8 for A, C, G and T.
inline constexpr std::string_view kIupacCodes = "-ACMGRSVTWYHKDBN";

/// Where a query differs from the text, and what the text has there.
struct Mismatches {
  unsigned count = 0;
  std::array<std::uint64_t, kMostMismatches> offsets;  ///< Within the query, ascending.
  std::array<std::uint8_t, kMostMismatches> text_codes;

  bool lie_within(Span letters) const {
    return count == 0 || (offsets[0] >= letters.begin && offsets[count - 1] < letters.end);
  }
  /// Records them in a hit.
  Hit describe(Hit hit) const;
  /// The same for a hit on the other strand, of a query with `length` letters.
  Hit describe_mirrored(Hit hit, std::uint64_t length) const;
};

/// A query or its reverse complement, packed to be laid against the text a word at a time.
///
/// Its words are the letters. If it is ambiguous, two more rows of words follow, with a bit for
/// each base that a place accepts: one row for A and C, and one for G and T. Then comes a spare.
struct PackedQuery {
  const std::uint64_t* words = nullptr;
  std::uint64_t length = 0;
  std::uint8_t letter_bits = 2;
  bool ambiguous = false;
  bool reverse = false;
  bool forward_only = false;   ///< Its matches in the mirror half of a text are not hits.
  bool is_all_repeat = false;  ///< It may lie wholly inside a microsatellite.
  bool has_cuts = false;       ///< Otherwise SeedPlan cuts it into even pieces.
  /// Where the piece of each level but the first starts. Levels with the same start share a piece.
  std::array<std::uint16_t, kMostMismatches> cuts{};

  /// No cut lies beyond this, and no longer query is swept.
  static constexpr std::uint64_t kLongestShort = 2047;

  std::uint64_t row_words() const { return divide_up(length * letter_bits, 64); }
  std::uint64_t word_count() const { return row_words() * (ambiguous ? 3 : 1); }
  /// The letters from `offset` on.
  std::uint64_t word(std::uint64_t offset) const {
    return PackedPattern{words}.word(offset, letter_bits);
  }
  /// The bases that the place accepts, as a bit for each code.
  unsigned bases_at(std::uint64_t offset) const;

  /// The number of mismatches against the text from `start` on, or some number above `most`.
  /// Breaks are not seen, and for alphabets other than DNA only zero means anything.
  unsigned mismatches(TextReader& text, Position start, unsigned most) const;
  /// Lists them, once they are known to be `count`.
  Mismatches list_mismatches(TextReader& text, Position start, unsigned count) const;
  /// Whether it matches the reverse complement of the text there, with at most `most` mismatches
  /// and all of them among its `changeable` letters.
  bool matches_reversed(TextReader& text, Position start, unsigned most, Span changeable) const;

 private:
  static constexpr std::uint64_t kLowOfEachBase = 0x5555555555555555;

  /// Sets the low bit of each base, in the word from `offset` on, that does not match.
  std::uint64_t mark_mismatches(std::uint64_t text_word, std::uint64_t offset) const;
};

inline std::uint64_t PackedQuery::mark_mismatches(std::uint64_t text_word,
                                                  std::uint64_t offset) const {
  const std::uint64_t within = high_bits((length - offset) * letter_bits);
  if (!ambiguous) {
    const std::uint64_t difference = (text_word ^ word(offset)) & within;
    return (difference | difference >> 1) & kLowOfEachBase;
  }
  const std::uint64_t is_g_or_t = (text_word >> 1 & kLowOfEachBase) * 3;
  const std::uint64_t accepted = (words[row_words() + offset / 32] & ~is_g_or_t) |
                                 (words[2 * row_words() + offset / 32] & is_g_or_t);
  return ~((accepted & ~text_word) | (accepted >> 1 & text_word)) & within & kLowOfEachBase;
}

inline unsigned PackedQuery::mismatches(TextReader& text, Position start, unsigned most) const {
  unsigned count = 0;
  const unsigned step = letter_bits == 2 ? 32 : 64 / letter_bits;
  for (std::uint64_t offset = 0; offset < length && count <= most; offset += step) {
    // The baseline x86-64 has no instruction that counts bits, and half of this count is done.
    std::uint64_t marks = mark_mismatches(text.word(start + offset), offset);
    marks = (marks + (marks >> 2)) & 0x3333333333333333;
    marks = (marks + (marks >> 4)) & 0x0f0f0f0f0f0f0f0f;
    count += static_cast<unsigned>(marks * 0x0101010101010101 >> 56);
  }
  return count;
}

/// The strands of a query that together find every hit: none, one or two.
struct PackedStrands {
  std::array<PackedQuery, 2> items;
  std::size_t count = 0;

  const PackedQuery* begin() const { return items.data(); }
  const PackedQuery* end() const { return items.data() + count; }
};

/// Packs queries, and owns their words.
class QueryPacker {
 public:
  QueryPacker(const IndexShape& shape, const SearchRules& rules);

  /// The strands of each sequence, which must be folded. They last until the next call.
  std::span<PackedStrands> pack(std::span<const std::string_view> sequences);

 private:
  void pack_query(std::string_view sequence, PackedStrands& strands);
  /// Returns the number of places that accept no base.
  std::uint64_t pack_accepted_bases(std::string_view sequence, std::uint64_t* words) const;
  PackedQuery reverse_of(const PackedQuery& query);

  const LetterCodes& codes_;
  bool text_has_both_strands_;
  SearchRules rules_;
  std::vector<std::uint64_t> words_;
  std::size_t used_ = 0;
  std::vector<PackedStrands> strands_;
};

}  // namespace exsa
