#include "formats/alignments/path_text.h"

#include <fmt/format.h>
#include <htslib/sam.h>

#include <memory>
#include <new>

#include "io/sequence/sam_tags.h"
#include "util/letter_codes.h"
#include "util/progress.h"

namespace exsa {
namespace {

/// Reads letters at ascending offsets, a window at a time, in lower case.
class LetterWindow {
 public:
  LetterWindow(std::uint64_t length, std::function<std::string(Span)> fetch)
      : length_(length), fetch_(std::move(fetch)) {}

  char operator[](std::uint64_t offset) {
    constexpr std::uint64_t kWindow = 256;
    if (!held_.contains(offset)) {
      held_ = {offset, std::min(length_, offset + kWindow)};
      letters_ = fetch_(held_);
    }
    return static_cast<char>(letters_[offset - held_.begin] | ('a' - 'A'));
  }

 private:
  std::uint64_t length_;
  std::function<std::string(Span)> fetch_;
  Span held_;
  std::string letters_;
};

}  // namespace

void spell_differences(const LongAlignment& alignment,
                       const std::function<void(std::string_view)>& sink) {
  AlignmentContents& contents = alignment.contents;
  const Span aligned = alignment.query;
  LetterWindow reference(alignment.reference.size(),
                         [&](Span offsets) { return contents.reference(offsets); });
  LetterWindow query(aligned.size(), [&](Span offsets) {
    if (!alignment.has(kSamReverse)) {
      return contents.bases({aligned.begin + offsets.begin, aligned.begin + offsets.end});
    }
    return reverse_complement(
        contents.bases({aligned.end - offsets.end, aligned.end - offsets.begin}));
  });
  std::uint64_t in_query = 0;
  std::uint64_t in_reference = 0;
  std::string text;
  for_each_cigar_step(alignment, true, [&](const CigarStep& step) {
    text.clear();
    if (step.operation == CigarOperation::equal) {
      (text += ':') += fmt::format_int(step.length).c_str();
      in_query += step.length;
      in_reference += step.length;
      return sink(text);
    }
    if (is_gap(step.operation)) text += step.operation == CigarOperation::insertion ? '+' : '-';
    for (std::uint32_t base = 0; base < step.length; ++base) {
      if (step.operation == CigarOperation::different) text += '*';
      if (step.operation != CigarOperation::insertion) text += reference[in_reference++];
      if (step.operation != CigarOperation::deletion) text += query[in_query++];
    }
    sink(text);
  });
}

std::string score_tags(const LongAlignment& alignment) {
  const PathTally& tally = alignment.tally;
  const std::uint64_t events = tally.mismatches + tally.gaps;
  return fmt::format("\tNM:i:{}\tAS:i:{}\tde:f:{:.4g}", tally.edit_distance(), alignment.score,
                     share(events, events + tally.matches));
}

void append_tags_as_text(std::string_view tags, std::string& text) {
  kstring_t spelled{};
  const std::unique_ptr<kstring_t, void (*)(kstring_t*)> owner(&spelled, ks_free);
  for (std::string_view tag; !(tag = take_tag(tags)).empty();) {
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(tag.data());
    if (sam_format_aux1(bytes, bytes[2], bytes + 3, bytes + tag.size(), ks_clear(&spelled)) ==
        nullptr) {
      throw std::bad_alloc();
    }
    (text += '\t').append(spelled.s, spelled.l);
  }
}

}  // namespace exsa
