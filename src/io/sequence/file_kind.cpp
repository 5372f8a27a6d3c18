#include "io/sequence/file_kind.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "io/lines/foreign_file.h"
#include "io/lines/letters.h"

namespace exsa {
namespace {

constexpr auto kNowhere = std::string_view::npos;

bool is_comment(std::string_view line) { return line.starts_with(';') || line.starts_with('#'); }

bool has_content(std::string_view line) { return !line.empty() && !is_comment(line); }

/// Moves past blank lines and, unless they could be text, comments.
void skip_empty_lines(TextInput& input, Alphabet alphabet) {
  while (true) {
    input.skip_blanks();
    const std::string_view text = input.peek();
    if (!text.starts_with('\n') && (alphabet == Alphabet::text || !is_comment(text))) return;
    input.skip_line();
  }
}

/// The lines in view that come before any header, and the format that this header shows.
struct Opening {
  std::vector<std::string_view> lines;
  SequenceFormat format = SequenceFormat::bare;
  bool reaches_end = false;  ///< Of the file, so that no header can follow.
};

Opening read_opening(std::string_view text, Alphabet alphabet) {
  constexpr std::size_t kMostLines = 1000;
  // A text may start with '@', but FASTQ also has a '+' line, unless its first read is very long.
  const bool may_be_fastq = alphabet != Alphabet::text || text.find("\n+") != kNowhere ||
                            (text.size() == TextInput::kLongestPeek && text.starts_with('@'));
  const bool is_whole_file = text.size() < TextInput::kLongestPeek;
  Opening opening;
  while (!text.empty() && opening.lines.size() < kMostLines) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1);
    const std::string_view line = trimmed(text.substr(0, end));
    if (line.starts_with('>') || (line.starts_with('@') && may_be_fastq)) {
      opening.format = line.starts_with('>') ? SequenceFormat::fasta : SequenceFormat::fastq;
      break;
    }
    opening.lines.push_back(line);
    text.remove_prefix(end + 1);
  }
  opening.reaches_end = is_whole_file && text.empty();
  return opening;
}

void skip_title(TextInput& input, std::size_t line_count) {
  for (; line_count > 0; --line_count) {
    const std::string_view text = input.peek();
    if (!text.starts_with('\n') && !is_comment(text)) {
      input.warn_once("skipped the text above the first sequence");
    }
    input.skip_line();
    input.skip_blanks();
  }
}

}  // namespace

SequenceFormat find_first_record(TextInput& input, Alphabet alphabet, Headerless headerless) {
  const bool may_be_table = headerless == Headerless::one_per_line;
  refuse_foreign_file(input);
  // A table's heading and rows may start like comments, so nothing is skipped yet.
  if (may_be_table && alphabet != Alphabet::text) {
    const Opening top = read_opening(
        input.peek(TextInput::kLongestPeek).substr(0, TextInput::kLongestPeek), alphabet);
    if (top.format == SequenceFormat::bare &&
        (std::ranges::any_of(top.lines, has_content) || top.reaches_end)) {
      return SequenceFormat::bare;
    }
  }
  skip_empty_lines(input, alphabet);
  const std::string_view text = input.peek(TextInput::kLongestPeek);
  if (text.empty()) input.refuse("the file holds no sequence; check the step that made it");

  const Opening opening = read_opening(text.substr(0, TextInput::kLongestPeek), alphabet);
  const auto sequence = std::find_if(opening.lines.begin(), opening.lines.end(), [&](auto line) {
    return has_content(line) && !is_prose(line, alphabet);
  });
  const std::size_t title_lines = sequence - opening.lines.begin();
  const bool has_sequence = sequence != opening.lines.end();

  // Any line can be text, and in a list of texts even one that starts with '>'.
  if (alphabet == Alphabet::text &&
      (opening.format == SequenceFormat::bare || (has_sequence && may_be_table))) {
    return SequenceFormat::bare;
  }
  if (opening.format != SequenceFormat::bare) {
    if (has_sequence) input.refuse(input.line() + title_lines, kSequenceBeforeHeader);
  } else if (may_be_table) {
    return SequenceFormat::bare;
  } else if (title_lines > 0) {
    input.refuse(input.line(),
                 fmt::format("{} is neither a header nor {} sequence; start each record with a "
                             "'>name' line",
                             in_quotes(opening.lines.front()), alphabet_name(alphabet)));
  }
  skip_title(input, title_lines);
  return opening.format;
}

}  // namespace exsa
