#include "search/patterns/pattern_review.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <filesystem>
#include <utility>

#include "exsa/error.h"
#include "io/lines/letters.h"
#include "io/table/sequence_cells.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// A pattern that matches this share of all places by chance gets a warning.
constexpr double kNearlyEverywhere = 0.01;

bool is_ambiguity_code(const LetterCodes& codes, char character) {
  return codes.alphabet() == Alphabet::dna && !LetterCodes::is_letter(codes.code(character)) &&
         kIupacCodes.find(character, 1) != kIupacCodes.npos;
}

}  // namespace

PatternReview::PatternReview(const IndexShape& shape, const SearchRules& rules, Monitor& monitor)
    : rules_(rules),
      plan_(shape, rules),
      codes_(codes_for(shape.alphabet, content())),
      places_(shape.suffix_count / (shape.both_strands ? 2 : 1)),
      strands_(shape.alphabet == Alphabet::dna && !rules.forward_only ? 2 : 1),
      monitor_(monitor) {
  std::string plain(1, codes_.letter(0));
  while (share_of_places(plain) >= kNearlyEverywhere) plain += plain[0];
  telling_length_ = plain.size();
}

void PatternReview::check(const std::string& pattern, std::string_view file_setting) const {
  if (pattern.empty()) throw UsageError("a pattern is empty; give at least one letter");
  const std::optional<Oligo> oligo = labelled_oligo(pattern, codes_.alphabet(), content());
  if (oligo && oligo->doubtful_label.empty()) return;
  if (oligo) throw UsageError(describe_doubtful_label(pattern, *oligo));
  for (const char character : pattern) {
    if (codes_.fold(character) != 0) continue;
    std::error_code too_long_for_a_path;
    if (std::filesystem::exists(pattern, too_long_for_a_path)) {
      throw UsageError(fmt::format("{} is a file, not a pattern; give it with {}",
                                   in_quotes(pattern), file_setting));
    }
    throw UsageError(
        fmt::format("pattern {}: {}", in_quotes(pattern),
                    describe_foreign_letter(character, codes_.alphabet(), content(), pattern)));
  }
}

void PatternReview::drop_labels(std::string& pattern) {
  std::optional<Oligo> oligo = labelled_oligo(pattern, codes_.alphabet(), content());
  if (!oligo) return;
  if (!std::exchange(has_met_label_, true)) {
    monitor_.warning(fmt::format("pattern {}: {}", in_quotes(pattern), kDroppedLabels));
  }
  pattern = without_blanks(oligo->letters);
}

void PatternReview::fold(std::string& pattern) const {
  for (char& character : pattern) character = codes_.fold(character);
}

unsigned PatternReview::accepted(char character) const {
  if (LetterCodes::is_letter(codes_.code(character))) return 1;
  if (!rules_.iupac || !is_ambiguity_code(codes_, character)) return 0;
  return static_cast<unsigned>(std::popcount(kIupacCodes.find(character)));
}

void PatternReview::warn_of(std::string_view pattern, const std::function<std::string()>& subject) {
  std::uint8_t any = 0;
  for (const char character : pattern) any |= codes_.code(character);
  if (LetterCodes::is_letter(any) && pattern.size() >= telling_length_) return;
  if (!has_met_hopeless_letter_)
    has_met_hopeless_letter_ = warn_of_hopeless_letter(pattern, subject);
  if (has_met_vague_pattern_ || pattern.empty()) return;
  const double share = share_of_places(pattern);
  if (share < kNearlyEverywhere) return;
  has_met_vague_pattern_ = true;
  const auto hits = static_cast<std::uint64_t>(std::ceil(share * static_cast<double>(places_)));
  monitor_.warning(fmt::format(
      "{} matches nearly everywhere, as may others like it: expect about {} hits by chance; for "
      "fewer, give more letters{}",
      subject(), format_count(hits), rules_.mismatches > 0 ? " or allow fewer mismatches" : ""));
}

bool PatternReview::warn_of_hopeless_letter(std::string_view pattern,
                                            const std::function<std::string()>& subject) const {
  const auto* const hopeless =
      std::ranges::find_if(pattern, [this](char character) { return accepted(character) == 0; });
  if (hopeless == pattern.end()) return false;
  monitor_.warning(fmt::format(
      "{} holds '{}', {}{}", subject(), *hopeless,
      rules_.mismatches == 0 ? "so it matches nothing, as do any others like it"
                             : "which is a mismatch everywhere, as in any others like it",
      is_ambiguity_code(codes_, *hopeless)
          ? fmt::format("; give {} to expand such codes", kIupacSetting.name())
          : ""));
  return true;
}

/// In a text of random letters. Once it is plainly below kNearlyEverywhere, it is not worked out.
double PatternReview::share_of_places(std::string_view pattern) const {
  const Span changeable = rules_.changeable(pattern.size(), false);
  const unsigned letters = codes_.size();
  Spellings spellings;
  double strings = 1;
  double share = 1;
  for (std::size_t at = 0; at < pattern.size() && share * strands_ >= kNearlyEverywhere; ++at) {
    const unsigned matching = accepted(pattern[at]);
    if (matching == letters) continue;
    spellings.add(matching, changeable.contains(at) ? letters - matching : 0);
    strings *= letters;
    share = spellings.with_fewer_than(plan_.levels()) / strings;
  }
  if (strands_ == 1 || share * strands_ < kNearlyEverywhere) return share;
  return pattern == reverse_complement(pattern) ? share : std::min(1.0, 2 * share);
}

std::uint64_t PatternReview::cost(std::string_view pattern) const {
  if (rules_.mismatches == 0) return 0;
  // A code for two bases says half as much as a base, and one for more next to nothing.
  std::uint64_t halves = 0;
  for (const char character : pattern)
    halves += subtract_or_zero(3, std::max(1U, accepted(character)));
  return static_cast<std::uint64_t>(strands_ * plan_.expected_cost(halves / 2));
}

}  // namespace exsa
