#include "io/sequence/file_kind.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/lines/foreign_file.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

constexpr auto kNowhere = std::string_view::npos;

constexpr bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }

/// The usual heading of a list's one column, in any case.
bool is_column_heading(std::string_view line) {
  if (line.ends_with('s') || line.ends_with('S')) line.remove_suffix(1);
  constexpr std::array kHeadings{"sequence"sv, "pattern"sv, "primer"sv, "probe"sv};
  return std::any_of(kHeadings.begin(), kHeadings.end(), [&](std::string_view heading) {
    return line.size() == heading.size() && starts_with_any_case(line, heading);
  });
}

/// Whether a line is prose. In doubt it is sequence: that ends in a refusal, never in lost letters.
bool is_title(std::string_view line, Alphabet alphabet) {
  if (alphabet == Alphabet::text) return line.find_first_of(kBlanks) != kNowhere;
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
    bases += "ACGTUNacgtun"sv.find(byte) != kNowhere;
    foreign += codes.fold(byte) == 0 && !is_blank(byte) && (byte < '0' || byte > '9');
  }
  if (upper + lower == 0) return line.empty() || line.find_first_not_of("-.*") != kNowhere;
  if (is_column_heading(line)) return true;
  if (4 * bases >= 3 * (upper + lower) || upper == line.size()) return false;
  return foreign > 0 || (alphabet == Alphabet::protein && upper > 0 && lower > upper);
}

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
};

Opening read_opening(std::string_view text, Alphabet alphabet) {
  constexpr std::size_t kMostLines = 1000;
  // A text may start with '@', but FASTQ also has a '+' line, unless its first read is very long.
  const bool may_be_fastq = alphabet != Alphabet::text || text.find("\n+") != kNowhere ||
                            (text.size() == TextInput::kLongestPeek && text.starts_with('@'));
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
  refuse_foreign_file(input);
  skip_empty_lines(input, alphabet);
  const std::string_view text = input.peek(TextInput::kLongestPeek);
  if (text.empty()) input.refuse("the file holds no sequence; check the step that made it");

  const Opening opening = read_opening(text.substr(0, TextInput::kLongestPeek), alphabet);
  const auto sequence = std::find_if(opening.lines.begin(), opening.lines.end(), [&](auto line) {
    return has_content(line) && !is_title(line, alphabet);
  });
  const std::size_t title_lines = sequence - opening.lines.begin();
  const bool has_sequence = sequence != opening.lines.end();

  // Any line can be text, and in a list of texts even one that starts with '>'.
  if (alphabet == Alphabet::text && (opening.format == SequenceFormat::bare ||
                                     (has_sequence && headerless == Headerless::one_per_line))) {
    return SequenceFormat::bare;
  }
  if (opening.format != SequenceFormat::bare) {
    if (has_sequence) refuse_sequence_before_header(input, input.line() + title_lines);
  } else if (headerless == Headerless::one_per_line) {
    // A list has one heading at most. The parser says what is wrong with any other line.
    if (!has_sequence || std::count_if(opening.lines.begin(), sequence, has_content) > 1) {
      return SequenceFormat::bare;
    }
  } else if (title_lines > 0) {
    input.refuse(input.line(),
                 fmt::format("{} is neither a header nor {} sequence; start each record with a "
                             "'>name' line, or check --alphabet",
                             in_quotes(opening.lines.front()), alphabet_name(alphabet)));
  }
  skip_title(input, title_lines);
  return opening.format;
}

void refuse_sequence_before_header(TextInput& input, std::uint64_t line) {
  input.refuse(line,
               "sequence comes before the first header, and skipping it would lose letters; "
               "put a '>name' line above it");
}

}  // namespace exsa
