#include "io/sequence/record_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace exsa {

TextRecordReader::TextRecordReader(TextInput input, Alphabet alphabet)
    : input_(std::move(input)),
      codes_(LetterCodes::of(alphabet)),
      letters_(std::size_t{64} << 10) {}

std::string TextRecordReader::place() const {
  return fmt::format("{}:{}: record {}", input_.label(), line_, in_quotes(name_));
}

void TextRecordReader::read_header() {
  line_ = input_.line();
  input_.skip(1);
  input_.skip_blanks();
  const std::string_view text = input_.peek(kLongestName + 1).substr(0, kLongestName + 1);
  const std::string_view::iterator end = std::find_if(
      text.begin(), text.end(), [](char byte) { return byte == ' ' || is_control(byte); });
  const std::string_view word(text.begin(), end);
  if (end == text.end()) {
    input_.refuse(line_, fmt::format("the name {} is longer than {} bytes; shorten it",
                                     in_quotes(word), kLongestName));
  }
  if (*end != '\n' && !is_blank(*end)) {
    input_.refuse(line_, fmt::format("the name {} holds a control character; remove it",
                                     in_quotes(text.substr(0, word.size() + 1))));
  }
  name_ = trimmed(word);
  input_.skip(word.size());
  input_.skip_line();
}

void TextRecordReader::refuse_record(std::string_view cause) {
  input_.refuse(line_, fmt::format("record {}: {}", in_quotes(name_), cause));
}

void TextRecordReader::refuse_letter() {
  const std::string cause = describe_foreign_letter(input_.peek().front(), codes_.alphabet());
  input_.refuse(input_.line(), fmt::format("record {}: {}", in_quotes(name_), cause));
}

std::string describe_foreign_letter(char character, Alphabet alphabet) {
  const auto is_in = [&](Alphabet other) { return LetterCodes::of(other).fold(character) != 0; };
  if (!is_in(Alphabet::text)) {
    return fmt::format("byte {:#04x} cannot be part of a sequence; {}",
                       static_cast<unsigned char>(character),
                       character == 0 ? "the file is damaged, so copy it again" : "remove it");
  }
  return fmt::format("'{}' is not in the {} alphabet; correct it, or build with --alphabet {}",
                     character, alphabet_name(alphabet),
                     is_in(Alphabet::protein) ? "protein" : "text");
}

}  // namespace exsa
