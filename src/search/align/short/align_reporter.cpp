#include "search/align/short/align_reporter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <iterator>

namespace exsa {
namespace {

constexpr std::size_t kMostParts = 8;  ///< Of a split read; each lists all others.
/// The lines that are worked out together. More would fill the vectors better, but take memory.
constexpr std::size_t kLinesAtOnce = 256;

int best_rival_score(const ReadState& state, const Placement& placement) {
  int best = 0;
  for (const Placement& other : state.placements) {
    if (&other != &placement && are_rivals(placement, other, state.length)) {
      best = std::max(best, other.score);
    }
  }
  return best;
}

void append_number(std::string& text, std::uint64_t number) {
  const fmt::format_int digits(number);
  text.append(digits.data(), digits.size());
}

/// As samtools sees it: an ambiguity code matches itself, but N matches nothing.
bool is_same_in_sam(char read, char text) {
  return read == text && std::string_view("ACGTRYSWKMBDHV").find(read) != std::string_view::npos;
}

/// Replaces each M by steps of = and X.
std::vector<CigarStep> tell_matches_apart(std::span<const CigarStep> cigar, const char* read,
                                          const char* text) {
  std::vector<CigarStep> steps;
  for (const CigarStep& step : cigar) {
    if (step.operation != CigarOperation::aligned) {
      steps.push_back(step);
      (step.operation == CigarOperation::deletion ? text : read) += step.length;
      continue;
    }
    for (std::uint32_t column = 0; column < step.length; ++column) {
      const CigarOperation operation =
          is_same_in_sam(*read++, *text++) ? CigarOperation::equal : CigarOperation::different;
      if (steps.empty() || steps.back().operation != operation) steps.push_back({operation, 0});
      ++steps.back().length;
    }
  }
  return steps;
}

SignedSpan diagonals_of(const Placement& placement) {
  return {placement.lowest_diagonal, placement.highest_diagonal() + 1};
}

/// In Hi-C, the bases beyond a ligation junction belong with the other mate. So the part that was
/// read first becomes the primary one.
void put_first_part_first(std::span<ReportedLine> parts, int read_length) {
  const auto first = std::ranges::min_element(parts, {}, [&](const ReportedLine& part) {
    return part.placement.sequenced_bases(read_length).begin;
  });
  std::swap(first->flags, parts[0].flags);
  std::swap(*first, parts[0]);
}

void set_cigar(std::span<const CigarStep> path, const Placement& placement, int read_length,
               std::vector<CigarStep>& cigar) {
  const auto clip = [&](std::uint32_t bases) {
    if (bases > 0) cigar.push_back({CigarOperation::soft_clip, bases});
  };
  cigar.clear();
  clip(placement.read_begin);
  cigar.insert(cigar.end(), path.begin(), path.end());
  clip(read_length - placement.read_end);
}

}  // namespace

void choose_lines(std::span<const ReadState> mates, std::uint32_t first_read,
                  PrimarySelector& selector, const AlignOptions& options,
                  std::vector<ReportedLine>& lines) {
  const Primaries primaries = selector.decide(mates);
  std::vector<const Placement*> others;
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    const ReadState& state = mates[mate];
    const auto read = static_cast<std::uint16_t>(first_read + mate);
    const Primaries::Choice primary = primaries.mates[mate];
    if (primary.placement == nullptr) {
      lines.push_back({.read = read, .flags = kSamUnmapped});
      continue;
    }
    const auto add = [&](const Placement& placement, unsigned flags, int quality) {
      lines.push_back({.placement = placement,
                       .rival_score = best_rival_score(state, placement),
                       .read = read,
                       .flags = static_cast<std::uint16_t>(flags),
                       .quality = static_cast<std::uint8_t>(quality)});
    };
    const std::size_t first_line = lines.size();
    const unsigned proper = primaries.is_proper ? kSamProperPair : 0U;
    add(*primary.placement, proper, primary.quality);
    const auto is_rival_of_a_part = [&](const Placement& placement) {
      return std::ranges::any_of(std::span(lines).subspan(first_line), [&](const auto& part) {
        return are_rivals(part.placement, placement, state.length);
      });
    };

    others.clear();
    for (const Placement& placement : state.placements) {
      if (&placement != primary.placement && placement.score >= options.scores.least &&
          (options.secondary > 0 || !is_rival_of_a_part(placement))) {
        others.push_back(&placement);
      }
    }
    std::ranges::sort(others, [&](auto one, auto other) { return state.prefers(*one, *other); });
    for (const Placement*& placement : others) {
      if (lines.size() - first_line == kMostParts || is_rival_of_a_part(*placement)) continue;
      add(*placement, proper | kSamSupplementary, selector.quality_alone(state, *placement));
      placement = nullptr;
    }
    if (options.hi_c) put_first_part_first(std::span(lines).subspan(first_line), state.length);
    std::uint64_t secondary = 0;
    for (const Placement* const placement : others) {
      if (placement != nullptr && 5 * placement->score >= 4 * primary.placement->score &&
          secondary++ < options.secondary) {
        add(*placement, kSamSecondary, 0);
      }
    }
  }
}

SignedSpan AlignReporter::range_of(const Placement& placement) {
  return placement.diagonal_span == 0
             ? placement.text
             : BandedAligner::text_under(placement.bases(), diagonals_of(placement));
}

void AlignReporter::report(std::span<const QueryView> queries, std::span<const ReportedLine> lines,
                           TextAnswers& text, const Visitor& visit) {
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (detail_count_ >= kLinesAtOnce && line->read != line[-1].read &&
        !queries[line[-1].read].mate_follows) {
      flush(queries, visit);
    }
    start_detail(*line, text);
  }
  flush(queries, visit);
}

void AlignReporter::start_detail(const ReportedLine& line, TextAnswers& text) {
  if (detail_count_ == details_.size()) details_.emplace_back();
  Detail& detail = details_[detail_count_++];
  detail.line = line;
  detail.place = {};
  if (!detail.is_mapped()) return;

  const Placement& placement = line.placement;
  const OrientedRead& read = reads_(line.read, placement.reverse);
  text.next(excerpt_);
  const SignedSpan record = excerpt_.record_at(placement.text.begin);
  detail.text_begin = record.begin;
  detail.text.clear();
  excerpt_.spell(record, record, detail.text);
  if (placement.diagonal_span == 0) {
    const CigarStep step{CigarOperation::aligned,
                         static_cast<std::uint32_t>(placement.aligned_bases())};
    return set_cigar({&step, 1}, placement, read.length(), detail.cigar);
  }
  banded_.add(read.letters, placement.bases(), excerpt_, record, diagonals_of(placement));
  gapped_.push_back(detail_count_ - 1);
}

void AlignReporter::flush(std::span<const QueryView> queries, const Visitor& visit) {
  banded_.run([this](const BandedAligner::Result& result) {
    Detail& detail = details_[gapped_[result.task]];
    Placement found = result.placement;
    found.reverse = detail.line.placement.reverse;
    detail.line.placement = found;
    set_cigar(result.path, found, reads_(detail.line.read, false).length(), detail.cigar);
  });
  gapped_.clear();
  std::span left = std::span(details_).first(std::exchange(detail_count_, 0));
  for (Detail& detail : left) {
    if (detail.is_mapped()) describe(detail);
  }

  const auto take_read = [&left] {
    std::size_t count = 1;
    while (count < left.size() && left[count].line.read == left[0].line.read) ++count;
    return std::exchange(left, left.subspan(count)).first(count);
  };
  const auto write_read = [&](std::span<Detail> own, const Detail* mate) {
    const QueryView& read = queries[own[0].line.read];
    for (Detail& detail : own) write(read, detail, own, mate, visit);
  };
  while (!left.empty()) {
    const std::span first = take_read();
    if (queries[first[0].line.read].mate_follows) {
      const std::span second = take_read();
      write_read(first, second.data());
      write_read(second, first.data());
    } else {
      write_read(first, nullptr);
    }
  }
}

/// In the MD tag, "5C19^AT4" is 5 matches, a C in the text, 19 matches, AT deleted, and 4 matches.
void AlignReporter::describe(Detail& detail) {
  const Placement& placement = detail.line.placement;
  const RecordFinder::Found record = records_.at(placement.text.begin);
  detail.place = {.record = record.number, .start = placement.text.begin - record.positions.begin};

  const OrientedRead& oriented = reads_(detail.line.read, placement.reverse);
  const char* read = oriented.letters.data();
  const char* text = &detail.text[placement.text.begin - detail.text_begin];
  std::string& differences = detail.differences;
  differences.clear();
  detail.cigar_text.clear();
  detail.edit_distance = 0;
  std::uint64_t matches = 0;
  for (const auto [operation, length] : detail.cigar) {
    if (operation == CigarOperation::deletion) {
      append_number(differences, std::exchange(matches, 0));
      (differences += '^').append(text, length);
      text += length;
    } else if (operation != CigarOperation::aligned) {
      read += length;
    }
    if (operation == CigarOperation::deletion || operation == CigarOperation::insertion) {
      detail.edit_distance += static_cast<int>(length);
    }
    if (operation != CigarOperation::aligned) continue;

    for (const char* const end = read + length; read != end; ++read, ++text) {
      if (oriented.unknown == nullptr) {
        for (; end - read > 8 && std::memcmp(read, text, 8) == 0; read += 8, text += 8)
          matches += 8;
      }
      if (oriented.unknown == nullptr ? *read == *text : is_same_in_sam(*read, *text)) {
        ++matches;
      } else {
        append_number(differences, std::exchange(matches, 0));
        differences += *text;
        ++detail.edit_distance;
      }
    }
  }
  append_number(differences, matches);
  if (options_.eqx.value_or(false)) {
    detail.cigar = tell_matches_apart(detail.cigar, oriented.letters.data(),
                                      &detail.text[placement.text.begin - detail.text_begin]);
  }
  for (const CigarStep& step : detail.cigar) append_cigar_step(step, detail.cigar_text);
}

/// SAM's SA tag.
std::string_view AlignReporter::list_other_parts(const Detail& detail,
                                                 std::span<const Detail> own) {
  other_parts_.clear();
  for (const Detail& part : own) {
    if (&part == &detail || (part.line.flags & kSamSecondary) != 0) continue;
    fmt::format_to(std::back_inserter(other_parts_), "{},{},{},{},{},{};",
                   records_.one_word_name(part.place.record), part.place.start + 1,
                   part.line.placement.reverse ? '-' : '+', part.cigar_text, part.line.quality,
                   part.edit_distance);
  }
  return other_parts_;
}

void AlignReporter::write(const QueryView& read, Detail& detail, std::span<const Detail> own,
                          const Detail* mate, const Visitor& visit) {
  const Placement& placement = detail.line.placement;
  Alignment alignment{.read = read,
                      .flags = detail.line.flags,
                      .place = detail.place,
                      .mapping_quality = detail.line.quality};
  tags_.clear();
  if (detail.is_mapped()) {
    if (placement.reverse) alignment.flags |= kSamReverse;
    alignment.cigar = detail.cigar;
    tags_.push_back({"NM", detail.edit_distance});
    tags_.push_back({"MD", detail.differences});
    tags_.push_back({"AS", placement.score});
    tags_.push_back({"XS", detail.line.rival_score});
    if ((detail.line.flags & kSamSecondary) == 0 && !list_other_parts(detail, own).empty()) {
      tags_.push_back({"SA", other_parts_});
    }
  }
  if ((detail.line.flags & kSamSupplementary) != 0 && !options_.soft_clip_supplementary) {
    hard_clipped_ = detail.cigar;
    for (CigarStep& step : hard_clipped_) {
      if (step.operation == CigarOperation::soft_clip) step.operation = CigarOperation::hard_clip;
    }
    alignment.cigar = hard_clipped_;
  }

  if (mate != nullptr) {
    alignment.flags |= kSamPaired | (read.mate_follows ? kSamFirstMate : kSamSecondMate);
    // An unmapped mate lies where its partner does, so that sorting keeps them together.
    if (!detail.is_mapped()) alignment.place = mate->place;
    alignment.mate_place = mate->is_mapped() ? mate->place : own[0].place;
    if (mate->is_mapped()) {
      const Placement& other = mate->line.placement;
      if (other.reverse) alignment.flags |= kSamMateReverse;
      tags_.push_back({"MQ", mate->line.quality});
      tags_.push_back({"MC", mate->cigar_text});
      // From one aligned 5' end to the other, as BWA and samtools count.
      if (detail.place.record == mate->place.record) {
        alignment.template_length = (other.reverse ? other.text.end : other.text.begin) -
                                    (placement.reverse ? placement.text.end : placement.text.begin);
      }
    } else {
      alignment.flags |= kSamMateUnmapped;
    }
  }
  alignment.tags = tags_;
  visit(alignment);
}

}  // namespace exsa
