#include "io/sequence/fasta_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/sequence/fold_letters.h"

namespace exsa {
namespace {

constexpr std::string_view kSkippedLayout = "skipped numbers or spaces within the sequence";

}  // namespace

FastaReader::FastaReader(TextInput input, Alphabet alphabet, bool has_headers)
    : TextRecordReader(std::move(input), alphabet), has_headers_(has_headers) {}

bool FastaReader::next_record() {
  while (in_record_) next_letters();
  if (input_.peek().empty()) return false;
  ++records_;
  if (has_headers_) {
    read_header();
    if (name_.empty()) input_.warn_once(line_, "the header has no name, so the file's is used");
  } else {
    line_ = input_.line();
  }
  if (name_.empty()) name_after_file();
  in_record_ = at_line_start_ = true;
  is_after_letter_ = false;
  return true;
}

void FastaReader::name_after_file() {
  name_ = as_one_word(sequence_file_stem(input_.path()));
  if (records_ > 1) name_ += fmt::format("_{}", records_);
}

std::string_view FastaReader::next_letters() {
  std::size_t filled = 0;
  while (in_record_ && filled < letters_.size()) {
    const std::string_view text = input_.peek();
    if (text.empty()) {
      in_record_ = false;
    } else if (text.front() == '>' && (at_line_start_ || codes_.fold('>') == 0)) {
      if (!has_headers_) input_.refuse(line_, kSequenceBeforeHeader);
      if (!at_line_start_) input_.warn_once("'>' within a line starts a new record");
      in_record_ = false;
    } else if (text.front() == '\n' || codes_.fold(text.front()) != 0) {
      filled = join_lines(filled);
    } else {
      pass_oddity();
    }
  }
  return {letters_.data(), filled};
}

/// The fast path: appends letters until anything but a line end interrupts them.
std::size_t FastaReader::join_lines(std::size_t filled) {
  const std::string_view whole = input_.peek().substr(0, letters_.size() - filled);
  std::string_view text = whole;
  std::uint64_t line_ends = 0;
  do {
    const std::size_t count = fold_letters(codes_, text, letters_.data() + filled);
    filled += count;
    text.remove_prefix(count);
    if (!text.starts_with('\n')) break;
    text.remove_prefix(1);
    ++line_ends;
  } while (!text.starts_with('>'));
  const std::size_t used = whole.size() - text.size();
  at_line_start_ = whole[used - 1] == '\n';
  is_after_letter_ = !at_line_start_;
  input_.skip(used, line_ends);
  return filled;
}

/// Moves past blanks, a comment or GenBank's layout, and refuses anything else.
void FastaReader::pass_oddity() {
  const std::string_view text = input_.peek(2);
  const bool touches_letter = std::exchange(is_after_letter_, false);
  if (at_line_start_ &&
      (text.starts_with(';') || text.starts_with('#') || text.starts_with("//"))) {
    input_.skip_line();
  } else if (is_digit(text.front()) && !touches_letter) {
    skip_number();
  } else if (!input_.skip_blanks()) {
    refuse_letter();
  } else if (!at_line_start_ && codes_.fold(input_.peek().front()) != 0) {
    input_.warn_once(kSkippedLayout);
  }
}

void FastaReader::skip_number() {
  constexpr std::size_t kEnough = 32;
  const std::string_view text = input_.peek(kEnough).substr(0, kEnough);
  if (looks_like_colour_space(text.substr(0, text.find('\n')), codes_.alphabet())) refuse_letter();
  input_.warn_once(kSkippedLayout);
  input_.skip(std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
}

}  // namespace exsa
