#include "text/letter_packing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "util/bits.h"

namespace exsa {
namespace {

constexpr std::size_t kPackedWords = 512;

using BaseLanes = signed char __attribute__((vector_size(16)));

/// Packs whole words of upper-case bases, and returns how many.
EXSA_CPU_DISPATCH std::size_t pack_bases(std::string_view bases, std::uint64_t* words) {
  constexpr std::size_t kBases = 32;
  std::size_t count = 0;
  for (; count < kPackedWords && (count + 1) * kBases <= bases.size(); ++count) {
    std::array<BaseLanes, 2> codes;
    std::memcpy(codes.data(), bases.data() + count * kBases, kBases);
    BaseLanes are_bases = ~BaseLanes{};
    for (BaseLanes& lanes : codes) {
      are_bases &= (lanes == 'A') | (lanes == 'C') | (lanes == 'G') | (lanes == 'T');
      // In ASCII, these bits happen to number the four bases in order.
      lanes = (lanes >> 1 ^ lanes >> 2) & 3;
    }
    if (std::bit_cast<Uint128>(are_bases) != ~Uint128{0}) break;
    std::uint64_t word = 0;
    for (const std::uint32_t four : std::bit_cast<std::array<std::uint32_t, kBases / 4>>(codes)) {
      // The product has the four codes in its top byte, the first on top.
      word = word << 8 | four * 0x40100401 >> 24;
    }
    words[count] = word;
  }
  return count;
}

/// Packs the letters at the front, as far as the words hold them, and returns their number.
std::size_t pack_letters(std::string_view characters, const LetterCodes& codes,
                         std::array<std::uint64_t, kPackedWords + 1>& words) {
  const std::uint64_t bits = codes.bits();
  std::size_t count =
      codes.alphabet() == Alphabet::dna ? 32 * pack_bases(characters, words.data()) : 0;
  words[count * bits / 64] = 0;
  for (const std::size_t most = std::min(characters.size(), kPackedWords * 64 / bits); count < most;
       ++count) {
    const std::uint8_t code = codes.code(characters[count]);
    if (!LetterCodes::is_letter(code)) break;
    const std::uint64_t bit = count * bits;
    const std::uint64_t aligned = std::uint64_t{code} << (64 - bits);
    words[bit / 64] |= aligned >> bit % 64;
    words[bit / 64 + 1] = aligned << 1 << (63 - bit % 64);
  }
  return count;
}

}  // namespace

void pack_characters(std::string_view characters, const LetterCodes& codes, PackedSink& sink) {
  std::array<std::uint64_t, kPackedWords + 1> words;
  while (!characters.empty()) {
    std::size_t count = pack_letters(characters, codes, words);
    if (count > 0) {
      sink.add_letters(words.data(), count);
    } else {
      count = std::min(characters.find_first_not_of(characters.front()), characters.size());
      sink.add_breaks(characters.front(), count);
    }
    characters.remove_prefix(count);
  }
}

}  // namespace exsa
