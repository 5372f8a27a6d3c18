#include "io/sequence/pattern_reader.h"

#include <fmt/format.h>

#include <utility>

#include "io/sequence/file_kind.h"
#include "io/sequence/fold_letters.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kSkippedInPattern = "skipped numbers or spaces within a pattern's line";

}  // namespace

PatternReader::PatternReader(TextInput input, Alphabet alphabet, std::uint64_t longest_pattern)
    : TextRecordReader(std::move(input), alphabet),
      longest_pattern_(longest_pattern),
      first_line_(input_.line()) {}

bool PatternReader::next_record() {
  name_.clear();
  while (name_.empty() && !input_.peek().empty()) read_pattern();
  unread_ = name_;
  return !name_.empty();
}

std::string_view PatternReader::next_letters() {
  const std::size_t count =
      fold_letters(codes_, unread_.substr(0, letters_.size()), letters_.data());
  unread_.remove_prefix(count);
  return {letters_.data(), count};
}

void PatternReader::read_pattern() {
  line_ = input_.line();
  cell_has_ended_ = false;
  while (!input_.peek().starts_with('\n')) {
    const std::string_view text = input_.peek().substr(0, letters_.size());
    const std::size_t count = fold_letters(codes_, text, letters_.data());
    if (count > 0 && cell_has_ended_) {
      input_.refuse(line_, "the line has several columns; give one pattern a line, or FASTA");
    }
    name_ += text.substr(0, count);
    input_.skip(count);
    if (name_.size() > longest_pattern_) {
      input_.refuse(
          line_, fmt::format("the pattern is longer than {} letters; split it", longest_pattern_));
    }
    if (count > 0) continue;
    if (name_.empty() && (text.front() == ';' || text.front() == '#')) break;
    pass_oddity();
  }
  input_.skip_line();
}

/// Moves past blanks, a leading number or a spreadsheet's marks, and refuses anything else.
void PatternReader::pass_oddity() {
  const char byte = input_.peek().front();
  if (name_.empty() && byte == '>') refuse_sequence_before_header(input_, first_line_);
  if (name_.empty() && byte >= '0' && byte <= '9') {
    input_.warn_once(kSkippedInPattern);
    input_.skip(1);
  } else if ("\t,;\""sv.find(byte) != std::string_view::npos) {
    cell_has_ended_ = !name_.empty();
    input_.skip(1);
  } else if (!input_.skip_blanks()) {
    input_.refuse(line_, describe_foreign_letter(byte, codes_.alphabet()));
  } else if (!name_.empty() && !cell_has_ended_ && codes_.fold(input_.peek().front()) != 0) {
    input_.warn_once(kSkippedInPattern);
  }
}

}  // namespace exsa
