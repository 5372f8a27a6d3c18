#include "io/table/sequence_cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/lines/letters.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

bool is_plain_base(char byte) { return "ACGTUacgtu"sv.find(byte) != std::string_view::npos; }

using Marks = std::initializer_list<std::string_view>;

/// These two remove one of the marks and the blanks beside it, and return whether there was one.
bool drop_leading(std::string_view& text, Marks marks) {
  const auto* mark = std::ranges::find_if(marks, [&](auto each) { return text.starts_with(each); });
  if (mark != marks.end()) text = trimmed(text.substr(mark->size()));
  return mark != marks.end();
}

bool drop_trailing(std::string_view& text, Marks marks) {
  const auto* mark = std::ranges::find_if(marks, [&](auto each) { return text.ends_with(each); });
  if (mark != marks.end()) text = trimmed(text.substr(0, text.size() - mark->size()));
  return mark != marks.end();
}

/// The GAATTC of "5'-GAATTC-3'" or "12GAATTC". Names such as "5'UTR" and "806R" stay whole.
std::string_view without_marks(std::string_view cell) {
  if (cell.empty() || !is_digit(cell.front())) return cell;
  std::string_view rest = cell;
  if (drop_leading(rest, {"5'", "5’", "5′", "5-"})) {
    const bool has_end = drop_trailing(rest, {"3'", "3’", "3′", "-3"});
    const bool has_dash = drop_leading(rest, {"-"});
    if (has_end) drop_trailing(rest, {"-"});
    return has_end || has_dash ? rest : cell;
  }
  constexpr std::size_t kShortestAfterNumber = 4;
  rest.remove_prefix(std::ranges::find_if_not(rest, is_digit) - rest.begin());
  const bool is_sequence =
      rest.size() >= kShortestAfterNumber && std::ranges::all_of(rest, is_plain_base);
  return is_sequence ? rest : cell;
}

/// Removes the first word from `text`, with the blanks behind it.
std::string_view take_word(std::string_view& text) {
  const std::size_t end = find_blank(text);
  const std::string_view word = text.substr(0, end);
  text = trimmed(text.substr(end));
  return word;
}

/// What kinds of character a word has.
struct Spelling {
  Spelling(std::string_view word, const LetterCodes& codes) : size(word.size()) {
    for (const char byte : word) {
      upper += is_upper(byte);
      lower += is_lower(byte);
      digits += is_digit(byte);
      foreign += codes.fold(byte) == 0;
      bases += LetterCodes::is_letter(codes.code(byte)) || byte == 'N';
    }
  }
  bool has_mixed_case() const { return upper > 0 && lower > 0; }
  /// Short enough for the name of an enzyme or a gene.
  bool is_short() const { return size <= 10; }

  std::size_t size;
  std::size_t upper = 0;
  std::size_t lower = 0;
  std::size_t digits = 0;
  std::size_t foreign = 0;
  std::size_t bases = 0;  ///< Letters that are no ambiguity code, and N.
};

/// Tells sequences from the names beside them, which may be spelt with the same letters.
class SequenceJudge {
 public:
  SequenceJudge(Alphabet alphabet, Content content)
      : codes_(&codes_for(alphabet, content)), content_(content) {}

  Fit operator()(std::string_view cell) const {
    if (codes_->alphabet() == Alphabet::text) {
      return foreign_in(cell) == cell.npos ? Fit::well : Fit::flawed;
    }
    std::string_view rest = without_marks(cell);
    const std::string_view first = take_word(rest);
    if (first.empty()) return Fit::no;
    return rest.empty() ? fit_of_word(first) : fit_of_groups(first, rest);
  }

  std::string fault(std::string_view cell) const {
    if (cell.starts_with('>')) return std::string(kSequenceBeforeHeader);
    const std::string_view letters = without_marks(cell);
    if (looks_like_colour_space(letters, codes_->alphabet())) return std::string(kColourSpace);
    if (const std::size_t at = foreign_in(letters); at != letters.npos) {
      return fmt::format(
          "in {}, {}", in_quotes(cell),
          describe_foreign_letter(letters[at], codes_->alphabet(), content_, letters));
    }
    return fmt::format(
        "{} could be one sequence, several, or a name and a sequence; remove the blanks, give "
        "each sequence its own line, or put a heading such as 'name sequence' above them",
        in_quotes(cell));
  }

 private:
  bool is_dna() const { return codes_->alphabet() == Alphabet::dna; }

  std::size_t foreign_in(std::string_view text) const {
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t size =
          codes_->fold(text[at]) != 0 ? 1 : leading_blank_size(text.substr(at));
      if (size == 0) return at;
      at += size;
    }
    return text.npos;
  }

  Fit fit_of_word(std::string_view word) const {
    const Spelling spelling(word, *codes_);
    if (spelling.foreign > 0) return is_slip(word, spelling) ? Fit::flawed : Fit::no;
    if (spelling.upper + spelling.lower < spelling.size) return Fit::barely;  // As in "CAT-R".
    if (!is_dna()) {
      const bool is_word = spelling.has_mixed_case() || (spelling.is_short() && spelling.lower > 0);
      return is_word ? Fit::barely : Fit::well;
    }
    if (spelling.is_short() && spelling.has_mixed_case()) {
      // The I of BamHI is a Roman numeral, not inosine.
      if (word.ends_with('I')) return Fit::no;
      const bool is_capitalised = spelling.upper == 1 && is_upper(word.front());
      if (is_capitalised || spelling.bases < spelling.size) return Fit::barely;
    }
    // Ambiguity codes also spell "bad", "cuts" and "RT", and NA marks a missing value.
    constexpr std::size_t kLongestAbbreviation = 5;
    const bool has_t_and_u = word.find('t') != word.npos && word.find('u') != word.npos;
    const bool is_english = spelling.is_short() && spelling.upper == 0 &&
                            (4 * spelling.bases < 3 * spelling.size || has_t_and_u);
    const bool is_abbreviation =
        spelling.size <= kLongestAbbreviation &&
        (2 * spelling.bases <= spelling.size || word == "N" || word == "NA");
    return is_english || is_abbreviation ? Fit::barely : Fit::well;
  }

  /// Whether a word with foreign characters is a mistyped sequence, as GAATEC is and EcoRI is not.
  bool is_slip(std::string_view word, const Spelling& spelling) const {
    if (looks_like_colour_space(word, codes_->alphabet())) return true;
    if (spelling.is_short() && (spelling.has_mixed_case() || spelling.digits > 0)) return false;
    if (!is_dna()) return !spelling.is_short() && spelling.lower == 0 && spelling.foreign == 1;
    // Words in lower case are more often English, so more of their letters must be bases.
    return spelling.size >= 3 && (spelling.lower == 0 ? 3 * spelling.bases >= 2 * spelling.size
                                                      : 4 * spelling.bases >= 3 * spelling.size);
  }

  /// Whether the first or last word of a run can be a group. A name or a remark mostly differs from
  /// its neighbour in case, as in "Bam GGA TCC" and "GGA TCC bad".
  bool may_be_group(std::string_view word, std::string_view neighbour) const {
    const Spelling spelling(word, *codes_);
    const Spelling other(neighbour, *codes_);
    const bool has_same_case = (spelling.lower > 0) == (other.lower > 0);
    if (spelling.foreign > 0) return has_same_case && is_slip(word, spelling);
    if (spelling.upper + spelling.lower < spelling.size) return false;
    if (is_dna() && spelling.bases == spelling.size) {
      return !spelling.has_mixed_case() || other.has_mixed_case();
    }
    return !spelling.has_mixed_case() && (has_same_case || other.has_mixed_case());
  }

  /// A first word with ambiguity codes is a name if it is out of step with the groups behind it, as
  /// in "R GGA CTA" and "MYCN GGA CTA", or if it starts with an inosine, as in "ITS GGA CTA".
  bool is_name_before_groups(std::string_view first, std::string_view second,
                             bool has_third) const {
    const Spelling spelling(first, *codes_);
    if (!is_dna() || spelling.bases == spelling.size || spelling.foreign > 0) return false;
    if (first.size() < second.size()) return fit_of_word(first) == Fit::barely;
    return first.starts_with('I') || (first.size() > second.size() && has_third);
  }

  /// Groups have up to four letters, or all five or all ten but for the last. Any other words may
  /// each be a pattern, so they are flawed as one.
  Fit fit_of_groups(std::string_view first, std::string_view rest) const {
    constexpr std::size_t kLongestUneven = 4;
    std::string_view ahead = rest;
    const std::string_view second = take_word(ahead);
    if (!may_be_group(first, second)) return Fit::no;
    const bool has_foreign = Spelling(first, *codes_).foreign > 0 || foreign_in(rest) != rest.npos;

    bool is_short = first.size() <= kLongestUneven;
    bool is_even = first.size() == 5 || first.size() == 10;
    std::string_view previous;
    std::string_view word = first;
    while (!rest.empty()) {
      previous = std::exchange(word, take_word(rest));
      is_short &= word.size() <= kLongestUneven;
      is_even &= rest.empty() ? word.size() <= first.size() : word.size() == first.size();
    }
    if (!may_be_group(word, previous)) return Fit::no;
    if (is_name_before_groups(first, second, !ahead.empty())) return Fit::no;
    if (is_short || is_even) return has_foreign ? Fit::flawed : Fit::well;
    return has_foreign ? Fit::no : Fit::flawed;
  }

  const LetterCodes* codes_;
  Content content_;
};

}  // namespace

TableFormat sequence_table_format(Alphabet alphabet, Content content) {
  const SequenceJudge judge(alphabet, content);
  return {.fit = judge,
          .fault = [judge](std::string_view cell) { return judge.fault(cell); },
          .takes_number_as_text = false,
          .has_flawed_names = false,
          .is_verbatim = alphabet == Alphabet::text,
          .may_be_title = [alphabet](std::string_view line) { return is_prose(line, alphabet); }};
}

void copy_sequence_cell(std::string_view cell, Alphabet alphabet, std::string& letters) {
  letters.clear();
  if (alphabet != Alphabet::text) cell = without_marks(cell);
  while (!cell.empty()) letters += take_word(cell);
}

}  // namespace exsa
