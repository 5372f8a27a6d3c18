#include "io/table/oligo_labels.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <span>

#include "util/letter_codes.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::string_view kLabelOpeners = "/[({";
constexpr std::string_view kLabelClosers = "/])}";

/// How the names of labels start that take no base's place at an end: dyes, quenchers and linkers.
constexpr auto kEndLabels = std::to_array<std::string_view>(
    {"aby", "acryd", "alex", "amino", "ammc", "ammo",   "atto", "azide",   "bbq", "bhq",
     "bio", "btn",   "cal",  "chol",  "cy",   "dab",    "dig",  "eclipse", "fam", "fitc",
     "hex", "iab",   "ibfq", "ibrq",  "ird",  "joe",    "jun",  "max",     "mgb", "ned",
     "nfq", "pet",   "phos", "po4",   "qsy",  "quasar", "rox",  "spc",     "sun", "tam",
     "tet", "tex",   "thio", "tye",   "vic",  "yak"});
/// These two quenchers lie between two bases. Any other label within is bound to a base.
constexpr auto kInnerLabels = std::to_array<std::string_view>({"zen", "tao", "izen", "itao"});

bool is_capital_base(char byte) {
  return std::string_view("ACGTUI").find(byte) != std::string_view::npos;
}

/// Removes from `text` a label with its brackets or slashes, or else what precedes a label or dash.
std::string_view take_oligo_part(std::string_view& text) {
  const std::size_t kind = kLabelOpeners.find(text.front());
  const std::size_t close = kind == text.npos ? kind : text.find(kLabelClosers[kind], 1);
  const std::size_t end = close != text.npos ? close + 1 : text.find_first_of("-/[({", 1);
  const std::string_view part = text.substr(0, end);
  text = trimmed(text.substr(part.size()));
  return trimmed(part);
}

/// Whether it is one of `stems`, but for digits before it and a variant behind it, as /56-FAM/ is.
bool is_label_among(std::string_view part, std::span<const std::string_view> stems) {
  const bool is_enclosed = part.find_first_of(kLabelOpeners) == 0;
  if (part.find_first_of(is_enclosed ? ",;|" : ",;| #") != part.npos) return false;
  part.remove_prefix(std::ranges::find_if(part, is_ascii_letter) - part.begin());
  // Ambiguity codes spell CY and VIC too, so a longer run of them is a sequence.
  const auto is_code = [](char byte) { return LetterCodes::dna_with_inosine().fold(byte) != 0; };
  if (part.size() >= kLeastLabelledLetters && std::ranges::all_of(part, is_code)) return false;
  return std::ranges::any_of(stems, [&](auto stem) { return starts_with_any_case(part, stem); });
}

/// As /5BiodT/, [FAM-dT] and /5AmMC6T/ do.
bool names_nucleoside(std::string_view label) {
  for (std::size_t at = 1; at < label.size(); ++at) {
    const bool is_last = at + 1 == label.size() || !is_ascii_letter(label[at + 1]);
    if (is_last && is_capital_base(label[at]) &&
        (label[at - 1] == 'd' || is_digit(label[at - 1]))) {
      return true;
    }
  }
  return false;
}

/// IDT writes rA for RNA, mA for 2'-O-methyl and +A for LNA. The r and m are ambiguity codes too.
bool is_sugar_prefix(char prefix, char base) {
  return (prefix == 'r' || prefix == 'm' || prefix == '+') && is_capital_base(base);
}

std::string_view find_sugar_prefix(std::string_view letters) {
  const auto* const found = std::ranges::adjacent_find(letters, is_sugar_prefix);
  return found == letters.end() ? std::string_view() : std::string_view(found, 2);
}

/// One or two prefixes in a row may be ambiguity codes in lower case, as in GTGyCAGCmGCC.
bool has_run_of_sugar_prefixes(std::string_view letters) {
  for (std::size_t at = 0; at + 6 <= letters.size(); ++at) {
    const auto is_at = [&](std::size_t i) { return is_sugar_prefix(letters[i], letters[i + 1]); };
    if (is_at(at) && is_at(at + 2) && is_at(at + 4)) return true;
  }
  return false;
}

}  // namespace

bool may_have_labels(std::string_view typed) {
  const auto is_mark = [](char byte) {
    return byte == '-' || byte == '*' || byte == '+' || byte == '/' || byte == '[' || byte == '(' ||
           byte == '{';
  };
  return std::ranges::any_of(typed, is_mark) || has_run_of_sugar_prefixes(typed);
}

std::optional<Oligo> read_labelled_oligo(std::string_view typed) {
  if (!may_have_labels(typed)) return std::nullopt;
  Oligo oligo;
  const auto doubt = [&](std::string_view label) {
    if (oligo.doubtful_label.empty()) oligo.doubtful_label = label;
  };
  bool has_labels = false;
  std::string_view previous;   // The part before this one, unless that is a label.
  std::string_view end_label;  // The latest that follows letters, and so must not precede any.
  while (!typed.empty()) {
    std::string_view part = take_oligo_part(typed);
    if (part.starts_with('-')) part = trimmed(part.substr(1));
    const bool is_enclosed = part.find_first_of(kLabelOpeners) == 0;
    // The 6 of 6-FAM and the 1 of BHQ-1.
    if (!is_enclosed && std::ranges::all_of(part, is_digit)) continue;
    const bool is_inner = is_label_among(part, kInnerLabels);
    const bool is_known = is_inner || is_label_among(part, kEndLabels);
    if (is_known || is_enclosed) {
      if (!is_known || names_nucleoside(part)) doubt(part);
      if (!is_inner && !oligo.letters.empty()) end_label = part;
      has_labels = true;
      previous = {};
      continue;
    }
    doubt(end_label);
    doubt(find_sugar_prefix(part));
    if (part.find('+') != part.npos) doubt("+");
    // Of two parts with only a dash between them, as in "dT-GTGCCA", the shorter is some label.
    if (!previous.empty()) doubt(previous.size() < part.size() ? previous : part);
    previous = part;
    has_labels |= part.find_first_of("*+") != part.npos || has_run_of_sugar_prefixes(part);
    std::ranges::copy_if(part, std::back_inserter(oligo.letters),
                         [](char byte) { return byte != '*' && byte != '+'; });
  }
  return has_labels ? std::optional(oligo) : std::nullopt;
}

std::string describe_doubtful_label(std::string_view typed, const Oligo& oligo) {
  return fmt::format(
      "in {}, {} may stand for a base; write that base in its place, or else remove it",
      in_quotes(typed), in_quotes(oligo.doubtful_label));
}

}  // namespace exsa
