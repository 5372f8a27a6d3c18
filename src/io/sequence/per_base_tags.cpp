#include "io/sequence/per_base_tags.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "io/sequence/sam_tags.h"
#include "util/letter_codes.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::array<std::string_view, 3> kLetterTags{"OQ", "E2", "U2"};
/// Mm and Ml are the names of the specification's draft, which older base callers write.
constexpr std::array<std::string_view, 5> kModificationTags{"MM", "ML", "MN", "Mm", "Ml"};

bool is_letter_tag(std::string_view tag) {
  return std::ranges::count(kLetterTags, tag.substr(0, 2)) > 0;
}

/// Takes the text up to the next `separator` off `text`, and that too.
std::string_view take_until(char separator, std::string_view& text) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

/// How many of the bases an MM list of this kind of base passes over. N stands for every base.
std::uint64_t count_bases_of_kind(std::string_view bases, char kind) {
  return kind == 'N' ? bases.size() : std::ranges::count(bases, kind == 'U' ? 'T' : kind);
}

/// The values of ML for each call of an MM list: one for each letter of "C+mh?", and one for the
/// ChEBI number of "C+76792".
std::size_t likelihoods_per_call(std::string_view head) {
  return std::max<std::size_t>(1, std::ranges::count_if(head.substr(2), is_lower) +
                                      std::ranges::count_if(head.substr(2), is_upper));
}

/// The values of an MM tag and its ML tag.
struct Modifications {
  std::string lists;
  std::string likelihoods;
};

/// MM holds lists such as "C+m,1,0;": skip one C and call the next, then skip none and call the
/// next. So the first call within `kept` must count its skipped bases anew. The result is empty if
/// the tags do not fit the bases or each other.
std::optional<Modifications> clip_modifications(std::string_view lists,
                                                std::optional<std::string_view> likelihoods,
                                                std::string_view bases, Span kept) {
  Modifications clipped;
  std::size_t next_likelihood = 0;
  while (!lists.empty()) {
    std::string_view list = take_until(';', lists);
    const std::string_view head = take_until(',', list);
    if (head.size() < 3) return std::nullopt;
    // From here on, only the bases of the list's kind are numbered.
    const std::uint64_t all = count_bases_of_kind(bases, head[0]);
    Span uncalled{count_bases_of_kind(bases.substr(0, kept.begin), head[0]),
                  count_bases_of_kind(bases.substr(0, kept.end), head[0])};
    const std::size_t width = likelihoods_per_call(head);
    clipped.lists += head;
    for (std::uint64_t base = 0; !list.empty(); ++base, next_likelihood += width) {
      const std::optional<std::uint64_t> skipped = parse_number(take_until(',', list));
      if (!skipped || *skipped >= all - base) return std::nullopt;
      if (likelihoods && next_likelihood + width > likelihoods->size()) return std::nullopt;
      base += *skipped;
      if (!uncalled.contains(base)) continue;
      (clipped.lists += ',') += std::to_string(base - uncalled.begin);
      if (likelihoods) clipped.likelihoods += likelihoods->substr(next_likelihood, width);
      uncalled.begin = base + 1;
    }
    clipped.lists += ';';
  }
  if (likelihoods && next_likelihood != likelihoods->size()) return std::nullopt;
  return clipped;
}

/// Appends those of MM, ML and MN that the read has, or none if they do not fit its bases.
void clip_modification_tags(std::string_view tags, std::string_view bases, Span kept,
                            std::string& clipped) {
  const auto find_either = [tags](std::string_view name, std::string_view draft_name) {
    const std::string_view tag = find_tag(tags, name);
    return tag.empty() ? find_tag(tags, draft_name) : tag;
  };
  const std::string_view lists_tag = find_either("MM", "Mm");
  const std::string_view likelihoods_tag = find_either("ML", "Ml");
  const std::string_view length_tag = find_tag(tags, "MN");
  const std::optional lists = text_of_tag(lists_tag);
  const std::optional likelihoods = bytes_of_tag(likelihoods_tag);
  if (!lists || (!likelihoods_tag.empty() && !likelihoods) ||
      (!length_tag.empty() && integer_of_tag(length_tag) != std::ssize(bases))) {
    return;
  }
  const std::optional left = clip_modifications(*lists, likelihoods, bases, kept);
  if (!left) return;
  append_tag(lists_tag.substr(0, 2), left->lists, clipped);
  if (likelihoods) append_byte_array_tag(likelihoods_tag.substr(0, 2), left->likelihoods, clipped);
  if (!length_tag.empty()) append_tag("MN", static_cast<std::int64_t>(kept.size()), clipped);
}

}  // namespace

bool is_per_base_tag(std::string_view name) {
  return is_letter_tag(name) || std::ranges::count(kModificationTags, name) > 0;
}

void turn_tags(std::span<char> tags) {
  std::string_view rest(tags.data(), tags.size());
  for (std::string_view tag = take_tag(rest); !tag.empty(); tag = take_tag(rest)) {
    const std::optional text = is_letter_tag(tag) ? text_of_tag(tag) : std::nullopt;
    if (!text) continue;
    const std::span letters = tags.subspan(text->data() - tags.data(), text->size());
    std::ranges::reverse(letters);
    if (tag.starts_with("E2")) std::ranges::transform(letters, letters.begin(), complement);
  }
}

void clip_tags(std::string_view tags, std::string_view bases, Span kept, std::string& clipped) {
  std::string_view rest = tags;
  for (std::string_view tag = take_tag(rest); !tag.empty(); tag = take_tag(rest)) {
    const std::string_view name = tag.substr(0, 2);
    const std::optional text = text_of_tag(tag);
    if (!is_per_base_tag(name)) {
      clipped += tag;
    } else if (is_letter_tag(name) && text && text->size() == bases.size()) {
      append_tag(name, text->substr(kept.begin, kept.size()), clipped);
    }
  }
  clip_modification_tags(tags, bases, kept, clipped);
}

}  // namespace exsa
