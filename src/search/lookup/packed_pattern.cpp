#include "search/lookup/packed_pattern.h"

#include <algorithm>

namespace exsa {
namespace {

constexpr std::size_t kGroup = 8;
constexpr std::uint64_t kEachByte = 0x0101010101010101;

/// Packs eight upper-case bases into 16 bits without a table. Fails if any is something else.
bool pack_bases(const char* characters, std::uint64_t& packed) {
  const auto bytes = load<std::uint64_t>(reinterpret_cast<const std::byte*>(characters));
  std::uint64_t codes = (bytes >> 1 ^ bytes >> 2) & 3 * kEachByte;
  const std::uint64_t low = codes & kEachByte;
  const std::uint64_t high = codes >> 1 & kEachByte;
  const std::uint64_t spelled = 'A' * kEachByte + ('C' - 'A') * low + ('G' - 'A') * high +
                                ('T' - 'G' - 'C' + 'A') * (low & high);
  codes = (codes << 2 | codes >> 8) & 0x000f000f000f000f;
  packed = codes * 0x1000010000100001 >> 48;
  return spelled == bytes;
}

}  // namespace

bool pack_letters(const LetterCodes& codes, std::string_view characters, std::uint64_t* words) {
  std::fill_n(words, packed_words(codes, characters.size()), 0);
  std::size_t at = 0;
  if (codes.alphabet() == Alphabet::dna) {
    for (std::uint64_t packed = 0;
         at + kGroup <= characters.size() && pack_bases(&characters[at], packed); at += kGroup) {
      words[at / 32] |= packed << (48 - at % 32 * 2);
    }
  }
  bool all_letters = true;
  for (const unsigned bits = codes.bits(); at < characters.size(); ++at) {
    const std::uint8_t code = codes.code(characters[at]);
    if (!LetterCodes::is_letter(code)) {
      all_letters = false;
      continue;
    }
    const std::uint64_t aligned = std::uint64_t{code} << (64 - bits);
    const std::uint64_t bit = at * bits;
    words[bit / 64] |= aligned >> bit % 64;
    words[bit / 64 + 1] |= aligned << 1 << (63 - bit % 64);
  }
  return all_letters;
}

}  // namespace exsa
