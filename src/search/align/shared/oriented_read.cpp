#include "search/align/shared/oriented_read.h"

#include <algorithm>

#include "search/lookup/packed_pattern.h"

namespace exsa {
namespace {

/// Fills `room`, which has `count` words for the bases and as many for the marks of other letters.
OrientedRead pack_oriented(std::string_view letters, std::uint64_t* room, std::size_t count) {
  if (pack_letters(LetterCodes::of(Alphabet::dna), letters, room)) return {letters, room, nullptr};
  std::uint64_t* const unknown = room + count;
  std::fill_n(unknown, count, 0);
  for (std::size_t at = 0; at < letters.size(); ++at) {
    unknown[at / kBasesPerWord] |= std::uint64_t{!is_base(letters[at])}
                                   << (62 - at % kBasesPerWord * 2);
  }
  return {letters, room, unknown};
}

}  // namespace

void OrientedReads::assign(std::span<const QueryView> reads) {
  const LetterCodes& codes = LetterCodes::of(Alphabet::dna);
  std::size_t word_count = 0;
  turned_letters_.clear();
  for (const QueryView& read : reads) {
    turned_letters_ += reverse_complement(read.sequence);
    word_count += 4 * packed_words(codes, read.sequence.size());
  }
  words_.resize(word_count);

  reads_.clear();
  std::string_view turned = turned_letters_;
  std::uint64_t* room = words_.data();
  for (const QueryView& read : reads) {
    const std::string_view letters = read.sequence;
    const std::size_t count = packed_words(codes, letters.size());
    reads_.push_back({pack_oriented(letters, room, count),
                      pack_oriented(turned.substr(0, letters.size()), room + 2 * count, count)});
    turned.remove_prefix(letters.size());
    room += 4 * count;
  }
}

}  // namespace exsa
