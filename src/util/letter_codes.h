#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "exsa/alphabet.h"

namespace exsa {

/// Numbers the letters of an alphabet from zero, in ASCII order.
class LetterCodes {
 public:
  static constexpr std::uint8_t kBreak = 0x80;    ///< Keeps its position and matches nothing.
  static constexpr std::uint8_t kForeign = 0x81;  ///< Has no place in the alphabet.

  static const LetterCodes& of(Alphabet alphabet);
  /// DNA in which I is another spelling of N, since inosine in a primer pairs with any base.
  static const LetterCodes& dna_with_inosine();
  static constexpr bool is_letter(std::uint8_t code) { return code < kBreak; }

  /// A letter's number, kBreak or kForeign.
  std::uint8_t code(char character) const { return codes_[static_cast<unsigned char>(character)]; }
  char letter(unsigned code) const { return letters_[code]; }
  /// The spelling that an index keeps: upper case and T for U, where the alphabet folds them.
  /// It is zero for a foreign character.
  char fold(char character) const { return folded_[static_cast<unsigned char>(character)]; }

  Alphabet alphabet() const { return alphabet_; }
  unsigned size() const { return static_cast<unsigned>(letters_.size()); }
  unsigned bits() const { return bits_; }
  unsigned letters_per_word() const { return 64 / bits_; }

 private:
  LetterCodes(Alphabet alphabet, std::string letters, std::string_view breaks);

  Alphabet alphabet_;
  std::string letters_;
  unsigned bits_;
  std::array<std::uint8_t, 256> codes_{};
  std::array<char, 256> folded_{};
};

/// The four bases of each byte of packed DNA.
inline constexpr auto kBasesOfByte = [] {
  std::array<std::array<char, 4>, 256> bases{};
  for (unsigned byte = 0; byte < bases.size(); ++byte) {
    for (unsigned at = 0; at < 4; ++at) bases[byte][at] = "ACGT"[byte >> (6 - 2 * at) & 3];
  }
  return bases;
}();

std::string_view alphabet_name(Alphabet alphabet);

/// The complement of an upper-case base or IUPAC code. Other characters stay as they are.
char complement(char base);
std::string reverse_complement(std::string_view bases);

}  // namespace exsa
