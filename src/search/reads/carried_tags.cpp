#include "search/reads/carried_tags.h"

#include <algorithm>
#include <array>

#include "io/sequence/per_base_tags.h"
#include "io/sequence/sam_tags.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

/// The standard tags that depend on an alignment or its program.
constexpr std::string_view kAlignmentTags =
    "AM AS BQ CC CG CP H0 H1 H2 HI IH MC MD MQ NH NM PG PQ SA SM TS UQ ";
/// Those of bowtie, bwa, minimap2, STAR and samtools fixmate. The type is part of each entry, as
/// others use such names for the read itself: XM:Z is a molecule's barcode in Drop-seq.
constexpr std::string_view kAlignerTags =
    "X0i X1i XAi XAZ XGi XMi XNi XOi XSi XSA XTA YSi YTZ YFZ cgZ cmi csZ def dvf jIB jMB msi nMi "
    "nni paf rli s1i s2i tpA tsA ";

/// Looks in a list whose entries are as long as `key`, each followed by a blank.
bool lists_tag(std::string_view list, std::string_view key) {
  for (std::size_t at = 0; at < list.size(); at += key.size() + 1) {
    if (list[at] == key[0] && list.substr(at, key.size()) == key) return true;
  }
  return false;
}

bool is_carried(std::string_view tag, const TagCarrier& carrier) {
  const std::string_view name = tag.substr(0, 2);
  const bool is_integer = "cCsSiI"sv.find(tag[2]) != std::string_view::npos;
  const std::array typed{tag[0], tag[1], is_integer ? 'i' : tag[2]};
  return !lists_tag(kAlignmentTags, name) && !lists_tag(kAlignerTags, {typed.data(), 3}) &&
         !(carrier.is_trimmed && is_per_base_tag(name)) &&
         (carrier.keeps_read_group || name != "RG");
}

/// Takes the text up to the next tab, or up to the next blank that a tag follows.
std::string_view take_comment_field(std::string_view& comment) {
  std::size_t end = comment.find_first_of(" \t");
  while (end != comment.npos && comment[end] == ' ' && !starts_as_tag(comment.substr(end + 1))) {
    end = comment.find_first_of(" \t", end + 1);
  }
  const std::string_view field = comment.substr(0, end);
  comment.remove_prefix(std::min(field.size() + 1, comment.size()));
  return trimmed(field);
}

}  // namespace

bool TagCarrier::take_packed(std::string_view tags, std::string& kept) const {
  bool is_all_valid = true;
  for (std::string_view tag = take_tag(tags); !tag.empty(); tag = take_tag(tags)) {
    if (!is_printable_tag(tag)) {
      is_all_valid = false;
    } else if (is_carried(tag, *this) && find_tag(kept, tag.substr(0, 2)).empty()) {
      kept += tag;
    }
  }
  return is_all_valid && tags.empty();
}

bool TagCarrier::take_from_comment(std::string_view comment, std::string& kept) const {
  bool is_all_valid = true;
  std::string tags;
  while (!comment.empty()) {
    const std::string_view field = take_comment_field(comment);
    if (field.empty() || parse_tag(field, tags)) continue;
    // Only text can hold blanks, so other words may follow a number: "XY:i:5 length=100".
    parse_tag(field.substr(0, field.find(' ')), tags);
    is_all_valid = false;
  }
  return take_packed(tags, kept) && is_all_valid;
}

}  // namespace exsa
