#include "formats/alignments/paf_encoder.h"

#include <fmt/format.h>

#include <charconv>

namespace exsa {
namespace {

/// A short read's alignment, which is all in memory.
class ShortContents final : public AlignmentContents {
 public:
  ShortContents(std::string_view bases, std::span<const CigarStep> steps,
                std::string_view differences)
      : bases_(bases), steps_(steps), differences_(differences) {}

  void visit_steps(const StepVisitor& visit) override { visit(steps_); }
  std::string bases(Span offsets) override {
    return std::string(bases_.substr(offsets.begin, offsets.size()));
  }
  std::string qualities(Span /*offsets*/) override { return {}; }
  /// The MD tag has just the letters that differ, and no others are looked at.
  std::string reference(Span offsets) override {
    std::string letters;
    const char* const end = differences_.data() + differences_.size();
    for (const char* next = differences_.data(); next != end;) {
      std::size_t matches = 0;
      next = std::from_chars(next, end, matches).ptr;
      letters.append(matches, '=');
      if (next != end && *next++ != '^') letters += next[-1];
    }
    return letters.substr(offsets.begin, offsets.size());
  }

 private:
  std::string_view bases_;
  std::span<const CigarStep> steps_;
  std::string_view differences_;
};

}  // namespace

void PafEncoder::append(const LongAlignment& alignment, std::string& bytes) {
  if (alignment.has(kSamUnmapped)) return;
  const PathTally& tally = alignment.tally;
  fmt::format_to(std::back_inserter(bytes),
                 "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\ttp:A:{}{}\tcg:Z:", alignment.name,
                 alignment.query_length, alignment.query.begin, alignment.query.end,
                 alignment.has(kSamReverse) ? '-' : '+', records_.one_word_name(alignment.record),
                 records_.length(alignment.record), alignment.reference.begin,
                 alignment.reference.end, tally.matches, tally.matches + tally.edit_distance(),
                 alignment.mapping_quality, alignment.has(kSamSecondary) ? 'S' : 'P',
                 score_tags(alignment));
  for_each_cigar_step(alignment, style_.eqx, [&](const CigarStep& step) {
    append_cigar_step(step, bytes);
    alignment.contents.make_room();
  });
  if (style_.cs) {
    bytes += "\tcs:Z:";
    spell_differences(alignment, [&](std::string_view text) {
      bytes += text;
      alignment.contents.make_room();
    });
  }
  if (writes_carried_tags_) append_tags_as_text(alignment.carried_tags, bytes);
  bytes += '\n';
}

void PafEncoder::append(const Alignment& alignment, std::string& bytes) {
  if ((alignment.flags & kSamUnmapped) != 0) return;
  std::string_view differences;
  std::int64_t score = 0;
  for (const auto& [name, value] : alignment.tags) {
    if (name == "MD") differences = std::get<std::string_view>(value);
    if (name == "AS") score = std::get<std::int64_t>(value);
  }
  std::span steps = alignment.cigar;
  std::uint64_t before = is_clip(steps.front().operation) ? steps.front().length : 0;
  std::uint64_t after = is_clip(steps.back().operation) ? steps.back().length : 0;
  steps = steps.subspan(before > 0, steps.size() - (before > 0) - (after > 0));
  if ((alignment.flags & kSamReverse) != 0) std::swap(before, after);

  const QueryView& read = alignment.read;
  std::string name(read.name);
  if ((alignment.flags & kSamPaired) != 0) name += read.mate_follows ? "/1" : "/2";
  ShortContents contents(read.sequence, steps, differences);
  LongAlignment line{.contents = contents,
                     .name = name,
                     .query_length = read.sequence.size(),
                     .carried_tags = read.tags,
                     .flags = alignment.flags,
                     .query = {before, read.sequence.size() - after},
                     .record = alignment.place.record,
                     .reference = {alignment.place.start, alignment.place.start},
                     .mapping_quality = alignment.mapping_quality,
                     .score = score};
  for (const CigarStep& step : steps) {
    line.tally.add(step);
    if (step.operation != CigarOperation::insertion) line.reference.end += step.length;
  }
  append(line, bytes);
}

}  // namespace exsa
