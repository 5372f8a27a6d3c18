#include "io/table/sequence_cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/lines/letters.h"
#include "io/table/oligo_labels.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

bool is_plain_base(char byte) { return "ACGTUacgtu"sv.find(byte) != std::string_view::npos; }

/// So many bases in a row are no part of a word.
bool has_run_of_bases(std::string_view text) {
  constexpr std::size_t kLeastRun = 10;
  std::size_t run = 0;
  for (const char byte : text) {
    if (is_ascii_letter(byte))
      run = is_plain_base(byte) || "KMRSWYN"sv.find(byte) != text.npos ? run + 1 : 0;
    if (run == kLeastRun) return true;
  }
  return false;
}

bool has_scheme_side(std::string_view name) {
  return name.find("_LEFT") != name.npos || name.find("_RIGHT") != name.npos;
}

/// Drops the record, the start and the end from a row of BED with a primer's name and sequence, as
/// in "MT 10 32 amp_1_LEFT 1 + GTGCCAGCAGCCGCGGTAA".
std::string_view without_bed_region(std::string_view line) {
  std::string_view rest = line;
  const auto take_cell = [&, has_tabs = line.find('\t') != line.npos] {
    const std::size_t end = std::min(rest.find_first_of(has_tabs ? "\t" : " ,;"), rest.size());
    const std::string_view cell = rest.substr(0, end);
    rest = trimmed(rest.substr(std::min(end + 1, rest.size())));
    return cell;
  };
  take_cell();
  if (!parse_number(take_cell()) || !parse_number(take_cell())) return line;
  const std::string_view from_name = rest;
  const std::string_view name = take_cell();
  take_cell();
  const std::string_view strand = take_cell();
  const bool has_strand = !rest.empty() && (strand == "+" || strand == "-");
  return has_scheme_side(name) || has_strand ? from_name : line;
}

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
    const bool has_dash = drop_leading(rest, {"-"}) || rest.find_first_of("/[") == 0;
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
    if (const auto oligo = labelled(cell)) {
      return oligo->doubtful_label.empty() ? Fit::well : Fit::flawed;
    }
    return fit_of_letters(without_marks(cell));
  }

  /// Empty unless the cell is a sequence with labels. Reads have none, and "GATA(1)" is a name.
  std::optional<Oligo> labelled(std::string_view cell) const {
    if (!is_dna() || content_ == Content::queries) return std::nullopt;
    auto oligo = read_labelled_oligo(without_marks(cell));
    if (!oligo || fit_of_letters(oligo->letters) != Fit::well) return std::nullopt;
    return oligo->letters.size() >= kLeastLabelledLetters ? oligo : std::nullopt;
  }

  std::string fault(std::string_view cell) const {
    if (cell.starts_with('>')) return std::string(kSequenceBeforeHeader);
    if (has_scheme_side(cell)) {
      return fmt::format("the primer {} has no sequence; add it as the row's last cell",
                         in_quotes(cell));
    }
    if (const auto oligo = labelled(cell)) return describe_doubtful_label(cell, *oligo);
    const auto oligo =
        is_dna() && content_ != Content::queries ? read_labelled_oligo(cell) : std::nullopt;
    const std::string_view letters =
        without_marks(oligo && has_run_of_bases(cell) ? oligo->letters : cell);
    if (std::ranges::none_of(cell, is_ascii_letter) && foreign_in(cell) == cell.npos) {
      return fmt::format("{} is no sequence; give one, or remove the row", in_quotes(cell));
    }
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

  Fit fit_of_letters(std::string_view rest) const {
    const std::string_view first = take_word(rest);
    if (first.empty()) return Fit::no;
    return rest.empty() ? fit_of_word(first) : fit_of_groups(first, rest);
  }

  Fit fit_of_word(std::string_view word) const {
    const Spelling spelling(word, *codes_);
    if (spelling.foreign > 0) return is_slip(word, spelling) ? Fit::flawed : Fit::no;
    if (spelling.upper + spelling.lower == 0) return Fit::no;  // A dash marks an empty cell.
    if (spelling.upper + spelling.lower < spelling.size) return Fit::barely;  // As in "CAT-R".
    if (!is_dna()) {
      const bool is_word = spelling.has_mixed_case() || (spelling.is_short() && spelling.lower > 0);
      return is_word ? Fit::barely : Fit::well;
    }
    if (spelling.is_short() && spelling.has_mixed_case()) {
      // The I of BamHI is a Roman numeral, not inosine.
      if (word.ends_with('I')) return Fit::no;
      const bool is_capitalised = spelling.upper == 1 && is_upper(word.front());
      const bool is_gene =
          spelling.size == 4 && spelling.upper == 1 && is_upper(word.back());  // As tatC.
      if (is_capitalised || is_gene || spelling.bases < spelling.size) return Fit::barely;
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
  TableFormat format{.fit = judge,
                     .fault = [judge](std::string_view cell) { return judge.fault(cell); },
                     .takes_number_as_text = false,
                     .is_verbatim = alphabet == Alphabet::text};
  format.may_be_title = [alphabet](std::string_view line) { return is_prose(line, alphabet); };
  format.is_name_of = [judge](std::string_view cell, std::string_view value) {
    return is_short_word(cell) && judge.labelled(value);
  };
  format.is_rival_of = [judge](std::string_view cell, std::string_view value) {
    const bool is_like_name = is_short_word(value) || judge(value) == Fit::barely;
    return cell.size() > value.size() &&
           (judge(cell) == Fit::flawed || (is_like_name && has_run_of_bases(cell)));
  };
  if (alphabet == Alphabet::dna) format.relevant_part = without_bed_region;
  return format;
}

std::optional<Oligo> labelled_oligo(std::string_view cell, Alphabet alphabet, Content content) {
  return SequenceJudge(alphabet, content).labelled(cell);
}

std::string without_blanks(std::string_view letters) {
  std::string joined;
  while (!letters.empty()) joined += take_word(letters);
  return joined;
}

std::string sequence_in(TableReader& table, std::size_t column, Alphabet alphabet,
                        Content content) {
  const std::string_view cell = table[column];
  if (const std::optional<Oligo> oligo = labelled_oligo(cell, alphabet, content)) {
    table.warn_once(kDroppedLabels);
    return without_blanks(oligo->letters);
  }
  return without_blanks(alphabet == Alphabet::text ? cell : without_marks(cell));
}

}  // namespace exsa
