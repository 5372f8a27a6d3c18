#include "io/table/primer_name.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

struct SideWord {
  std::string_view word;
  bool is_reverse = false;
  bool is_of_scheme = false;
};

constexpr auto kSideWords = std::to_array<SideWord>({{"f"},
                                                     {"fw"},
                                                     {"fwd"},
                                                     {"for"},
                                                     {"forward"},
                                                     {"fp"},
                                                     {"l"},
                                                     {"sense"},
                                                     {"left", false, true},
                                                     {"r", true},
                                                     {"rv", true},
                                                     {"rev", true},
                                                     {"reverse", true},
                                                     {"rp", true},
                                                     {"antisense", true},
                                                     {"right", true, true}});

/// The runs of letters, which also end where a capital follows a small letter: "actinF2" has two.
std::vector<std::string_view> words_of_name(std::string_view name) {
  std::vector<std::string_view> words;
  for (std::size_t begin = 0, end = 0; begin < name.size(); begin = std::max(end, begin + 1)) {
    for (end = begin; end < name.size() && is_ascii_letter(name[end]); ++end) {
      if (end > begin && is_upper(name[end]) && is_lower(name[end - 1])) break;
    }
    if (end > begin) words.push_back(name.substr(begin, end - begin));
  }
  return words;
}

std::string without_joiners(std::string_view text) {
  constexpr std::string_view kJoiners = "_-. ()";
  text.remove_prefix(std::min(text.find_first_not_of(kJoiners), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(kJoiners) + 1));
}

bool is_same_word(std::string_view word, std::string_view other) {
  return word.size() == other.size() && starts_with_any_case(word, other);
}

}  // namespace

bool are_named_by_position(const PrimerName& forward, const PrimerName& reverse) {
  constexpr std::uint64_t kShortestProduct = 50;  // Two primers and a few bases.
  const std::size_t prefix = forward.stem.find_last_not_of("0123456789") + 1;
  if (forward.is_reverse || !reverse.is_reverse ||
      !reverse.stem.starts_with(forward.stem.substr(0, prefix))) {
    return false;
  }
  const auto start = parse_number(forward.stem.substr(prefix));
  const auto end = parse_number(reverse.stem.substr(prefix));
  return start && end && *end >= *start + kShortestProduct;
}

bool is_probe_name(std::string_view text) {
  const std::vector<std::string_view> words = words_of_name(text);
  if (words.empty()) return false;
  // A lone P1 is any primer, and V4_F_P5 is one with an adapter.
  return is_same_word(words.back(), "probe") ||
         (words.size() > 1 && words.back() == "P" && !read_primer_name(text));
}

std::optional<PrimerName> read_primer_name(std::string_view text) {
  const std::vector<std::string_view> words = words_of_name(text);
  for (std::size_t place = words.size(); place-- > 0;) {
    const std::string_view word = words[place];
    const auto* const side = std::ranges::find_if(
        kSideWords, [&](const SideWord& each) { return is_same_word(word, each.word); });
    if (side == kSideWords.end()) continue;
    const std::size_t begin = word.data() - text.data();
    PrimerName name{.text = std::string(text),
                    .stem = without_joiners(text.substr(0, begin)),
                    .is_reverse = side->is_reverse,
                    .number = without_joiners(text.substr(begin + word.size()))};
    if (name.stem.empty()) std::swap(name.stem, name.number);  // As in F_V4.
    if (side->is_of_scheme) name.number.clear();
    return name;
  }
  return std::nullopt;
}

}  // namespace exsa
