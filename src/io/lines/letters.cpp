#include "io/lines/letters.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

constexpr Setting kAlphabetSetting{.field = "BuildOptions::alphabet", .flag = "--alphabet"};
constexpr Setting kInosineSetting{.field = "FindOptions::iupac", .flag = "--iupac"};

/// The usual heading of a list's one column, in any case.
bool is_column_heading(std::string_view line) {
  if (line.ends_with('s') || line.ends_with('S')) line.remove_suffix(1);
  constexpr std::array kHeadings{"sequence"sv, "pattern"sv, "primer"sv, "probe"sv};
  return std::ranges::any_of(kHeadings, [&](std::string_view heading) {
    return line.size() == heading.size() && starts_with_any_case(line, heading);
  });
}

bool is_plain_base_or_n(char byte) { return "ACGTUNacgtun"sv.find(byte) != std::string_view::npos; }

bool looks_like_protein(std::string_view text) {
  const auto is_amino_acid = [](char byte) {
    return LetterCodes::of(Alphabet::protein).fold(byte) != 0;
  };
  const auto is_nucleotide = [](char byte) {
    return LetterCodes::dna_with_inosine().fold(byte) != 0;
  };
  return std::ranges::all_of(text, is_amino_acid) && !std::ranges::all_of(text, is_nucleotide) &&
         3 * std::ranges::count_if(text, is_plain_base_or_n) < 2 * std::ssize(text);
}

}  // namespace

const LetterCodes& codes_for(Alphabet alphabet, Content content) {
  return alphabet == Alphabet::dna && content == Content::iupac_patterns
             ? LetterCodes::dna_with_inosine()
             : LetterCodes::of(alphabet);
}

std::string describe_foreign_letter(char character, Alphabet alphabet, Content content,
                                    std::string_view context) {
  const auto is_in = [&](Alphabet other) { return LetterCodes::of(other).fold(character) != 0; };
  if (!is_in(Alphabet::text)) {
    return fmt::format("byte {:#04x} cannot be part of a sequence; {}",
                       static_cast<unsigned char>(character),
                       character == 0 ? "the file is damaged, so copy it again" : "remove it");
  }
  if (content == Content::genomes) {
    return fmt::format("'{}' is not in the {} alphabet; correct it, or build with {}", character,
                       alphabet_name(alphabet),
                       kAlphabetSetting.with(is_in(Alphabet::protein) ? "protein" : "text"));
  }
  if (alphabet == Alphabet::dna &&
      looks_like_protein(context.empty() ? std::string_view(&character, 1) : context)) {
    return fmt::format(
        "'{}' is not in the dna alphabet; correct it, or search an index built with {}", character,
        kAlphabetSetting.with("protein"));
  }
  if (content == Content::patterns && alphabet == Alphabet::dna &&
      (character == 'I' || character == 'i')) {
    return fmt::format("'{}' is not a base; if it is inosine, let it match any base with {}",
                       character, kInosineSetting.name());
  }
  const bool starts_label =
      character == '[' || (character == '/' && std::ranges::count(context, '/') > 1);
  if (starts_label && content != Content::queries && alphabet == Alphabet::dna) {
    return fmt::format("'{}' is not a base; remove labels such as /5Phos/ and [FAM]", character);
  }
  return fmt::format("'{}' is not in the {} alphabet of the index; correct it", character,
                     alphabet_name(alphabet));
}

bool looks_like_colour_space(std::string_view line, Alphabet alphabet) {
  // Without the base, a short run could be the number of a line.
  constexpr std::size_t kShortestAfterBase = 4, kShortestAlone = 12;
  const bool has_base = !line.empty() && "ACGTNacgtn"sv.find(line.front()) != line.npos;
  if (has_base) line.remove_prefix(1);
  return alphabet == Alphabet::dna && line.find_first_not_of("01234.") == line.npos &&
         line.find_first_not_of('.') != line.npos &&
         line.size() >= (has_base || line.starts_with('0') ? kShortestAfterBase : kShortestAlone);
}

bool is_prose(std::string_view line, Alphabet alphabet) {
  if (alphabet == Alphabet::text) return line.find_first_of(kBlanks) != line.npos;
  // Spreadsheets quote and pad their cells.
  line = line.substr(0, line.find_last_not_of("\",; \t") + 1);
  if (line.starts_with('"')) line.remove_prefix(1);

  constexpr std::size_t kLongestWord = 24;
  const LetterCodes& codes = LetterCodes::of(alphabet);
  std::size_t upper = 0, lower = 0, bases = 0, foreign = 0, word = 0;
  for (const char byte : line) {
    word = is_upper(byte) || is_lower(byte) ? word + 1 : 0;
    if (word > kLongestWord) return false;
    upper += is_upper(byte);
    lower += is_lower(byte);
    bases += is_plain_base_or_n(byte);
    foreign += codes.fold(byte) == 0 && !is_blank(byte) && !is_digit(byte);
  }
  if (upper + lower == 0) return line.empty() || line.find_first_not_of("-.*") != line.npos;
  if (is_column_heading(line)) return true;
  if (4 * bases >= 3 * (upper + lower) || upper == line.size()) return false;
  return foreign > 0 || (alphabet == Alphabet::protein && upper > 0 && lower > upper);
}

}  // namespace exsa
