#include "io/sequence/fold_letters.h"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace exsa {
namespace {

/// Sixteen bytes, which every 64-bit processor compares at once without special flags.
using Lanes [[gnu::vector_size(16)]] = signed char;

/// Folds the usual letters of the alphabet, and returns all ones in their lanes.
template <Alphabet kAlphabet>
Lanes fold_usual(Lanes& bytes) {
  if (kAlphabet == Alphabet::text) return (bytes > ' ') & (bytes <= '~');
  bytes &= static_cast<signed char>(~('a' ^ 'A'));
  if (kAlphabet == Alphabet::protein) return (bytes >= 'A') & (bytes <= 'Z');
  bytes += bytes == 'U';  // True is -1, and T comes just before U.
  return (bytes == 'A') | (bytes == 'C') | (bytes == 'G') | (bytes == 'T') | (bytes == 'N');
}

/// Folds whole vectors of usual letters from `at` on, and returns where they end.
template <Alphabet kAlphabet>
std::size_t fold_usual_run(std::string_view text, std::size_t at, char* out) {
  static_assert(std::endian::native == std::endian::little);
  for (; at + sizeof(Lanes) <= text.size(); at += sizeof(Lanes)) {
    Lanes bytes;
    std::memcpy(&bytes, text.data() + at, sizeof bytes);
    const auto usual = std::bit_cast<std::array<std::uint64_t, 2>>(fold_usual<kAlphabet>(bytes));
    std::memcpy(out + at, &bytes, sizeof bytes);
    if (~usual[0] != 0) return at + std::countr_one(usual[0]) / 8;
    if (~usual[1] != 0) return at + 8 + std::countr_one(usual[1]) / 8;
  }
  return at;
}

template <Alphabet kAlphabet>
std::size_t fold_all(const LetterCodes& codes, std::string_view text, char* out) {
  for (std::size_t at = 0;; ++at) {
    at = fold_usual_run<kAlphabet>(text, at, out);
    if (at == text.size() || codes.fold(text[at]) == 0) return at;
    out[at] = codes.fold(text[at]);
  }
}

}  // namespace

std::size_t fold_letters(const LetterCodes& codes, std::string_view text, char* out) {
  if (codes.alphabet() == Alphabet::dna) return fold_all<Alphabet::dna>(codes, text, out);
  if (codes.alphabet() == Alphabet::protein) return fold_all<Alphabet::protein>(codes, text, out);
  return fold_all<Alphabet::text>(codes, text, out);
}

}  // namespace exsa
