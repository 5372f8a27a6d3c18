#include "io/sequence/fastq_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/sequence/fold_letters.h"

namespace exsa {

FastqReader::FastqReader(TextInput input, Alphabet alphabet)
    : TextRecordReader(std::move(input), alphabet) {}

bool FastqReader::next_record() {
  finish_record(nullptr);
  if (input_.peek().empty()) return false;
  read_header();
  if (name_.empty()) name_ = std::to_string(records_);
  ++records_;
  next_part_ = Part::letters;
  at_line_start_ = true;
  length_ = 0;
  return true;
}

std::string_view FastqReader::next_letters() {
  std::size_t filled = 0;
  while (next_part_ == Part::letters && filled < letters_.size()) {
    const std::string_view text = input_.peek().substr(0, letters_.size() - filled);
    if (text.empty()) refuse_record("the file is truncated before the qualities; copy it again");
    // A text may start with '+', so there the line below the header is always sequence.
    if (at_line_start_ && text.front() == '+' &&
        (codes_.fold('+') == 0 || input_.line() > line_ + 1)) {
      read_plus_line();
      next_part_ = Part::qualities;
    } else if (text.front() == '\n') {
      input_.skip(1, 1);
      at_line_start_ = true;
    } else if (const std::size_t count = fold_letters(codes_, text, &letters_[filled])) {
      input_.skip(count);
      filled += count;
      at_line_start_ = false;
    } else if (at_line_start_ && text.front() == '@') {
      refuse_record("the '+' line and the qualities are missing; repair or remove the record");
    } else if (!input_.skip_blanks()) {
      refuse_letter();
    } else if (!at_line_start_ && codes_.fold(input_.peek().front()) != 0) {
      input_.warn_once(line_, "skipped spaces within its letters", name_);
    }
  }
  length_ += filled;
  return {letters_.data(), filled};
}

/// A name after the '+' should repeat the header's. Another is a sign that lines were lost.
void FastqReader::read_plus_line() {
  if (input_.peek(2).starts_with("+\n")) return input_.skip(2, 1);
  const std::string_view text = input_.peek(kLongestName + 2).substr(1);
  const std::string_view rest = trimmed(text.substr(0, text.find('\n')));
  if (!rest.empty() && rest.substr(0, find_blank(rest)) != name_) {
    input_.warn_once(line_, "its '+' line has another name; check that no lines are missing",
                     name_);
  }
  input_.skip_line();
}

/// Whether the line ahead, which starts with '@', is followed by letters and a '+' line.
bool FastqReader::is_at_next_record() {
  std::string_view text = input_.peek(TextInput::kLongestPeek).substr(0, letters_.size());
  text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  const std::size_t count = fold_letters(codes_, text, letters_.data());
  // A long read goes on beyond what is in view.
  return count == text.size() ? count > 0 : text.substr(count).starts_with("\n+");
}

/// Qualities can start with '@' and span lines, so only their count tells where they end.
void FastqReader::finish_record(const QualitySink* qualities) {
  while (next_part_ == Part::letters) next_letters();
  if (next_part_ != Part::qualities) return;
  next_part_ = Part::header;
  quality_line_ = input_.line();

  std::uint64_t count = 0;
  std::uint64_t first_width = 0;
  std::optional<std::uint64_t> count_before_at_sign;
  while (count < length_) {
    const std::string_view text = input_.peek();
    if (text.empty()) refuse_qualities(count_before_at_sign.value_or(count));
    if (text.front() == '@' && !count_before_at_sign && (count > 0 || is_at_next_record())) {
      count_before_at_sign = count;
    }
    const std::uint64_t width = read_quality_line(qualities);
    if (count == 0) first_width = width;
    count += width;
    // The lines of wrapped qualities have one width. If a line started with '@' and the widths
    // differ, these are the next record's lines, and this record has too few qualities.
    if (count_before_at_sign && count < length_ && width != 0 && width != first_width) {
      refuse_qualities(*count_before_at_sign);
    }
  }
  if (count == length_ && skip_to_header()) return;
  if (count != length_ || count_before_at_sign) {
    refuse_qualities(count_before_at_sign.value_or(count));
  }
  refuse_record(fmt::format(
      "line {} follows its qualities but does not start with '@'; repair or remove the record",
      input_.line()));
}

void FastqReader::refuse_qualities(std::uint64_t count) {
  const bool is_at_end = input_.peek().empty();
  // A whole last line shows a faulty record rather than a faulty copy.
  const bool is_cut = count < length_ && is_at_end &&
                      (input_.stops_within_line() || input_.line() == quality_line_);
  refuse_record(fmt::format(
      "it has {} qualities ({} letters but {} qualities); {}",
      count == 0        ? "no"
      : count < length_ ? "too few"
                        : "too many",
      length_, count,
      is_cut ? "the file is truncated, so copy it again" : "repair or remove the record"));
}

/// Returns the number of qualities on the line, and keeps no more than the record has letters.
std::uint64_t FastqReader::read_quality_line(const QualitySink* qualities) {
  const LetterCodes& printable = LetterCodes::of(Alphabet::text);
  std::uint64_t total = 0;
  while (true) {
    const std::string_view text = input_.peek().substr(0, letters_.size());
    const std::size_t count = fold_letters(printable, text, letters_.data());
    total += count;
    if (qualities != nullptr && total <= length_) (*qualities)(text.substr(0, count));
    if (text.substr(count).starts_with('\n')) {
      input_.skip(count + 1, 1);
      return total;
    }
    input_.skip(count);
    if (count == 0 && !input_.skip_blanks()) {
      refuse_record(
          fmt::format("byte {:#04x} on line {} is not a quality; repair or remove the record",
                      static_cast<unsigned char>(input_.peek().front()), input_.line()));
    }
  }
}

/// Moves past blank lines and comments. Returns whether a header or the end of the file follows.
bool FastqReader::skip_to_header() {
  while (true) {
    const std::string_view text = input_.peek();
    if (text.empty() || text.front() == '@') return true;
    if (text.front() == '\n' || text.front() == ';' || text.front() == '#') {
      input_.skip_line();
    } else if (!input_.skip_blanks()) {
      return false;
    }
  }
}

}  // namespace exsa
