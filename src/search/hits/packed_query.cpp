#include "search/hits/packed_query.h"

#include <algorithm>

#include "text/letter_packing.h"

namespace exsa {
namespace {

/// Writes `length` pairs of bits in reverse order, with `change` applied to each word.
template <class Change>
void reverse_row(const std::uint64_t* row, std::uint64_t length, std::uint64_t* reversed,
                 Change change) {
  for (std::uint64_t left = length; left > 0;) {
    const std::uint64_t count = std::min<std::uint64_t>(left, 32);
    left -= count;
    *reversed++ = change(reverse_pairs(PackedPattern{row}.word(left, 2))) << (64 - 2 * count);
  }
}

}  // namespace

Hit Mismatches::describe(Hit hit) const {
  for (unsigned number = 0; number < count; ++number) {
    hit.set_mismatch(number, offsets[number], text_codes[number]);
  }
  return hit;
}

Hit Mismatches::describe_mirrored(Hit hit, std::uint64_t length) const {
  for (unsigned number = 0; number < count; ++number) {
    hit.set_mismatch(count - 1 - number, length - 1 - offsets[number], 3 - text_codes[number]);
  }
  return hit;
}

unsigned PackedQuery::bases_at(std::uint64_t offset) const {
  const auto pair_in_row = [&](std::uint64_t row) {
    return static_cast<unsigned>(words[row * row_words() + offset / 32] >> (62 - offset % 32 * 2)) &
           3;
  };
  return ambiguous ? pair_in_row(1) | pair_in_row(2) << 2 : 1U << pair_in_row(0);
}

Mismatches PackedQuery::list_mismatches(TextReader& text, Position start, unsigned count) const {
  Mismatches found;
  for (std::uint64_t offset = 0; found.count < count; offset += 32) {
    const std::uint64_t text_word = text.word(start + offset);
    for (std::uint64_t marks = mark_mismatches(text_word, offset); marks != 0; ++found.count) {
      const int bit = 63 - std::countl_zero(marks);
      found.offsets[found.count] = offset + 31 - bit / 2;
      found.text_codes[found.count] = text_word >> bit & 3;
      marks ^= std::uint64_t{1} << bit;
    }
  }
  return found;
}

bool PackedQuery::matches_reversed(TextReader& text, Position start, unsigned most,
                                   Span changeable) const {
  for (std::uint64_t offset = 0, count = 0; offset < length; ++offset) {
    if ((bases_at(offset) >> (3 - text.code(start + length - 1 - offset)) & 1) != 0) continue;
    if (++count > most || !changeable.contains(offset)) return false;
  }
  return true;
}

QueryPacker::QueryPacker(const IndexShape& shape, const SearchRules& rules)
    : codes_(LetterCodes::of(shape.alphabet)),
      text_has_both_strands_(shape.both_strands),
      rules_(rules) {}

std::span<PackedStrands> QueryPacker::pack(std::span<const std::string_view> sequences) {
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
  used_ += forward.word_count();
  strands.count = 1;
  if (forward.forward_only) return;

  const PackedQuery& reverse = strands.items[1] = reverse_of(forward);
  // The letters of an ambiguous query say less than the rows that follow them.
  const std::uint64_t skipped = forward.ambiguous ? forward.row_words() : 0;
  forward.forward_only =
      rules_.each_place_once && !rules_.has_exact_ends() &&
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
    const auto swap = [](std::uint64_t word) {
      return (word & 0x5555555555555555) << 1 | (word >> 1 & 0x5555555555555555);
    };
    const std::uint64_t row = query.row_words();
    reverse_row(query.words + 2 * row, query.length, words + row, swap);
    reverse_row(query.words + row, query.length, words + 2 * row, swap);
  }
  PackedQuery reverse = query;
  reverse.words = words;
  reverse.reverse = true;
  return reverse;
}

}  // namespace exsa
