#include "search/hits/packed_query.h"

#include <algorithm>

#include "search/hits/low_complexity.h"

namespace exsa {
namespace {

/// Swaps each group of `width` bits that `mask` marks with the group above it.
constexpr std::uint64_t swap_groups(std::uint64_t word, unsigned width, std::uint64_t mask) {
  return (word & mask) << width | (word >> width & mask);
}

/// Writes `length` pairs of bits in reverse order, with `change` applied to each word.
template <class Change>
void reverse_row(const std::uint64_t* row, std::uint64_t length, std::uint64_t* reversed,
                 Change change) {
  for (std::uint64_t left = length; left > 0;) {
    const std::uint64_t count = std::min<std::uint64_t>(left, 32);
    left -= count;
    std::uint64_t word = __builtin_bswap64(PackedPattern{row}.word(left, 2));
    word = swap_groups(swap_groups(word, 4, 0x0f0f0f0f0f0f0f0f), 2, 0x3333333333333333);
    *reversed++ = change(word) << (64 - 2 * count);
  }
}

}  // namespace

unsigned PackedQuery::bases_at(std::uint64_t offset) const {
  const auto pair_in_row = [&](std::uint64_t row) {
    return static_cast<unsigned>(words[row * row_words() + offset / 32] >> (62 - offset % 32 * 2)) &
           3;
  };
  return ambiguous ? pair_in_row(1) | pair_in_row(2) << 2 : 1U << pair_in_row(0);
}

Hit PackedQuery::describe(TextReader& text, Position start, unsigned count) const {
  Hit hit = Hit::at(count, start, reverse);
  for (std::uint64_t offset = 0, found = 0; found < count; offset += 32) {
    const std::uint64_t text_word = text.word(start + offset);
    for (std::uint64_t marks = mark_mismatches(text_word, offset); marks != 0; ++found) {
      const int bit = 63 - std::countl_zero(marks);
      hit.set_mismatch(static_cast<unsigned>(found), offset + 31 - bit / 2, text_word >> bit & 3);
      marks ^= std::uint64_t{1} << bit;
    }
  }
  return hit;
}

bool PackedQuery::matches_reversed(TextReader& text, Position start) const {
  for (std::uint64_t offset = 0; offset < length; ++offset) {
    if ((bases_at(length - 1 - offset) >> (3 - text.code(start + offset)) & 1) == 0) return false;
  }
  return true;
}

QueryPacker::QueryPacker(const IndexShape& shape, const SearchRules& rules)
    : codes_(LetterCodes::of(shape.alphabet)),
      text_has_both_strands_(shape.both_strands),
      rules_(rules) {}

std::span<const PackedStrands> QueryPacker::pack(std::span<const std::string_view> sequences) {
  const std::size_t most_rows = codes_.alphabet() == Alphabet::dna ? 6 : 1;
  std::size_t most_words = 0;
  for (const std::string_view sequence : sequences) {
    most_words += most_rows * packed_words(codes_, sequence.size());
  }
  if (words_.size() < most_words) words_ = std::vector<std::uint64_t>(most_words);
  used_ = 0;
  strands_.resize(sequences.size());
  for (std::size_t at = 0; at < sequences.size(); ++at) pack_query(sequences[at], strands_[at]);
  return strands_;
}

void QueryPacker::pack_query(std::string_view sequence, PackedStrands& strands) {
  strands.count = 0;
  if (sequence.empty()) return;
  const bool is_dna = codes_.alphabet() == Alphabet::dna;
  std::uint64_t* words = &words_[used_];
  PackedQuery& forward = strands.items[0];
  forward = {.words = words,
             .length = sequence.size(),
             .letter_bits = static_cast<std::uint8_t>(codes_.bits()),
             .ambiguous = !pack_letters(codes_, sequence, words),
             .forward_only = rules_.forward_only || !is_dna};
  if (forward.ambiguous &&
      (!is_dna || pack_accepted_bases(sequence, words + forward.row_words()) > rules_.mismatches)) {
    return;
  }
  if (rules_.mismatches > 0) cut_around_repeats(forward, rules_.mismatches + 1);
  used_ += forward.word_count();
  strands.count = 1;
  if (forward.forward_only) return;

  const PackedQuery& reverse = strands.items[1] = reverse_of(forward);
  // The letters of an ambiguous query say less than the rows that follow them.
  const std::uint64_t skipped = forward.ambiguous ? forward.row_words() : 0;
  forward.forward_only =
      rules_.each_place_once &&
      std::equal(forward.words + skipped, reverse.words, reverse.words + skipped);
  if (!forward.forward_only && !text_has_both_strands_) strands.count = 2;
}

std::uint64_t QueryPacker::pack_accepted_bases(std::string_view sequence,
                                               std::uint64_t* words) const {
  const std::uint64_t row_words = divide_up(sequence.size(), 32);
  std::fill_n(words, 2 * row_words, 0);
  std::uint64_t hopeless = 0;
  for (std::size_t at = 0; at < sequence.size(); ++at) {
    std::uint64_t bases = kIupacCodes.find(sequence[at]);
    if (bases == kIupacCodes.npos || !(rules_.iupac || std::has_single_bit(bases))) bases = 0;
    hopeless += bases == 0;
    words[at / 32] |= (bases & 3) << (62 - at % 32 * 2);
    words[row_words + at / 32] |= bases >> 2 << (62 - at % 32 * 2);
  }
  return hopeless;
}

PackedQuery QueryPacker::reverse_of(const PackedQuery& query) {
  std::uint64_t* words = &words_[used_];
  used_ += query.word_count();
  reverse_row(query.words, query.length, words, [](std::uint64_t word) { return ~word; });
  if (query.ambiguous) {
    // Complementing swaps the two rows, and the two bits of each place.
    const auto swap = [](std::uint64_t word) { return swap_groups(word, 1, 0x5555555555555555); };
    const std::uint64_t row = query.row_words();
    reverse_row(query.words + 2 * row, query.length, words + row, swap);
    reverse_row(query.words + row, query.length, words + 2 * row, swap);
  }
  PackedQuery reverse = query;
  reverse.words = words;
  reverse.reverse = true;
  for (unsigned cut = 0; cut < rules_.mismatches && query.cuts[0] != 0; ++cut) {
    reverse.cuts.at(cut) =
        static_cast<std::uint16_t>(query.length - query.cuts.at(rules_.mismatches - 1 - cut));
  }
  return reverse;
}

}  // namespace exsa
