#include "util/letter_codes.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace exsa {
namespace {

std::string printable_characters() {
  std::string characters('~' - '!' + 1, '\0');
  std::iota(characters.begin(), characters.end(), '!');
  return characters;
}

constexpr std::array<char, 256> complement_table() {
  std::array<char, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) table[byte] = static_cast<char>(byte);
  constexpr std::string_view kPairs = "ATCGRYKMBVDH";
  for (std::size_t at = 0; at < kPairs.size(); ++at) {
    table[static_cast<unsigned char>(kPairs[at])] = kPairs[at ^ 1];
  }
  return table;
}

}  // namespace

LetterCodes::LetterCodes(Alphabet alphabet, std::string letters, std::string_view breaks)
    : alphabet_(alphabet),
      letters_(std::move(letters)),
      bits_(static_cast<unsigned>(std::bit_width(letters_.size() - 1))) {
  codes_.fill(kForeign);
  const auto admit = [&](char character, char folded, std::size_t code) {
    const bool has_lower_case = alphabet != Alphabet::text && character >= 'A';
    for (const int spelling : {+character, has_lower_case ? character - 'A' + 'a' : +character}) {
      codes_[spelling] = static_cast<std::uint8_t>(code);
      folded_[spelling] = folded;
    }
  };
  for (std::size_t code = 0; code < letters_.size(); ++code) {
    admit(letters_[code], letters_[code], code);
  }
  for (const char character : breaks) admit(character, character, kBreak);
  if (alphabet == Alphabet::dna) admit('U', 'T', code('T'));
}

const LetterCodes& LetterCodes::of(Alphabet alphabet) {
  static const std::array kTables{
      LetterCodes(Alphabet::dna, "ACGT", "NRYKMSWBDHVX-.*"),
      LetterCodes(Alphabet::protein, "ABCDEFGHIJKLMNOPQRSTUVWYZ", "X-.*"),
      LetterCodes(Alphabet::text, printable_characters(), "")};
  return kTables.at(static_cast<std::size_t>(alphabet));
}

const LetterCodes& LetterCodes::dna_with_inosine() {
  static const LetterCodes kTable = [] {
    LetterCodes table = of(Alphabet::dna);
    for (const char inosine : {'I', 'i'}) {
      table.codes_[inosine] = kBreak;
      table.folded_[inosine] = 'N';
    }
    return table;
  }();
  return kTable;
}

std::string_view alphabet_name(Alphabet alphabet) {
  return kAlphabetNames.at(static_cast<std::size_t>(alphabet));
}

char complement(char base) {
  static constexpr auto kComplements = complement_table();
  return kComplements[static_cast<unsigned char>(base)];
}

std::string reverse_complement(std::string_view bases) {
  std::string result(bases.size(), '\0');
  std::transform(bases.rbegin(), bases.rend(), result.begin(),
                 [](char base) { return complement(base); });
  return result;
}

}  // namespace exsa
