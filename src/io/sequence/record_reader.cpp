#include "io/sequence/record_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/sequence/sam_flags.h"

namespace exsa {
namespace {

/// The name that `text` starts with, whatever bytes it holds.
std::string_view checked_name(std::string_view text, TextInput& input) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::string_view name = line.substr(0, find_blank(line));
  if (const auto* control = std::ranges::find_if(name, is_control); control != name.end()) {
    input.refuse(input.line(), fmt::format("the name {} holds a control character; remove it",
                                           in_quotes({name.begin(), control + 1})));
  }
  if (name.size() > kLongestName) {
    input.refuse(input.line(), fmt::format("the name {} is longer than {} bytes; shorten it",
                                           in_quotes(name), kLongestName));
  }
  return name;
}

}  // namespace

Mate RecordReader::mate() const {
  const unsigned bits = flags() & (kSamPaired | kSamFirstMate | kSamSecondMate);
  if (bits == (kSamPaired | kSamFirstMate)) return Mate::first;
  return bits == (kSamPaired | kSamSecondMate) ? Mate::second : Mate::none;
}

TextRecordReader::TextRecordReader(TextInput input, Alphabet alphabet)
    : input_(std::move(input)),
      codes_(codes_for(alphabet, input_.content())),
      letters_(kLongestPiece) {}

std::string TextRecordReader::place() const {
  return fmt::format("{}:{}: record {}", input_.label(), line_, in_quotes(name_));
}

void TextRecordReader::read_header() {
  line_ = input_.line();
  input_.skip(1);
  input_.skip_blanks();
  const std::string_view text = input_.peek(kLongestName + 1).substr(0, kLongestName + 1);
  // Nearly every name is plain ASCII up to a space or the end of its line.
  const auto* end = std::ranges::find_if(text, [](char byte) { return byte <= ' ' || byte > '~'; });
  const bool is_plain = end != text.end() && (*end == ' ' || *end == '\n');
  name_ = is_plain ? std::string_view(text.begin(), end) : checked_name(text, input_);
  input_.skip(name_.size());
  has_own_name_ = !name_.empty();
  if (longest_comment_ > 0) read_comment();
  input_.skip_line();
}

void TextRecordReader::read_comment() {
  comment_.clear();
  while (comment_.size() < longest_comment_) {
    const std::string_view text = input_.peek().substr(0, longest_comment_ - comment_.size());
    const std::string_view piece = text.substr(0, text.find('\n'));
    if (piece.empty()) return;
    comment_ += piece;
    input_.skip(piece.size());
  }
}

void TextRecordReader::refuse_record(std::string_view cause) {
  input_.refuse(line_, fmt::format("record {}: {}", in_quotes(name_), cause));
}

void TextRecordReader::refuse_letter() {
  const std::string_view ahead = input_.peek(kLongestName).substr(0, kLongestName);
  const std::string_view rest = trimmed(ahead.substr(0, ahead.find('\n')));
  // The base that starts a colour-space read has been taken as a letter already.
  const std::string cause =
      looks_like_colour_space(fmt::format("N{}", rest), codes_.alphabet())
          ? std::string(kColourSpace)
          : describe_foreign_letter(ahead.front(), codes_.alphabet(), input_.content(), rest);
  input_.refuse(input_.line(), fmt::format("record {}: {}", in_quotes(name_), cause));
}

}  // namespace exsa
