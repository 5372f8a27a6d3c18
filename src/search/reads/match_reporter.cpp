#include "search/reads/match_reporter.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "search/reads/tie_draw.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

constexpr unsigned kUniqueQuality = 60;

/// A rival with one more mismatch is the true place about as often as a base is misread, which is
/// once in 100 times, or Phred 20.
unsigned quality_by_lead(unsigned best_mismatches, unsigned rival_mismatches) {
  constexpr std::array<unsigned, 3> kByLead{0, 20, kUniqueQuality};
  return kByLead.at(std::min(rival_mismatches - best_mismatches, 2U));
}

unsigned quality_of_best(std::span<const Hit> sorted) {
  if (sorted.size() < 2) return kUniqueQuality;
  return quality_by_lead(sorted[0].mismatches(), sorted[1].mismatches());
}

constexpr unsigned flags_of_mate(unsigned mate) {
  return kSamPaired | (mate == 0 ? kSamFirstMate : kSamSecondMate);
}

Pairing::Rules pairing_rules(const MatchOptions& options) {
  // As in bowtie, the limits count the bases that were trimmed off a pair's outer ends. Those are
  // the 5' ends of mates that face each other, and the 3' ends of mates that face away.
  const std::uint64_t trim5 = std::min(options.trim5, kMostPositions);
  const std::uint64_t trim3 = std::min(options.trim3, kMostPositions);
  const std::uint64_t trimmed = (options.orientation == MateOrientation::rf ? trim3 : trim5) +
                                (options.orientation == MateOrientation::fr ? trim5 : trim3);
  return {.mismatches = options.mismatches,
          .min_insert = subtract_or_zero(options.min_insert, trimmed),
          .max_insert = subtract_or_zero(std::min(options.max_insert, kMostPositions), trimmed),
          .orientation = options.orientation,
          .allow_contain = options.allow_contain,
          .turned_mate = turned_mate(options)};
}

/// SAM's TLEN: the span of both mates, which is negative for the one on the right.
std::int64_t template_length(const Alignment& alignment, std::uint64_t mate_length) {
  const std::uint64_t start = alignment.place.start;
  const std::uint64_t mate_start = alignment.mate_place.start;
  const auto span = static_cast<std::int64_t>(
      std::max(start + alignment.read.sequence.size(), mate_start + mate_length) -
      std::min(start, mate_start));
  const bool is_left =
      start != mate_start ? start < mate_start : (alignment.flags & kSamFirstMate) != 0;
  return is_left ? span : -span;
}

}  // namespace

std::optional<unsigned> turned_mate(const MatchOptions& options) {
  if (!options.forward_only || options.orientation == MateOrientation::ff) return std::nullopt;
  return options.orientation == MateOrientation::fr ? 1 : 0;
}

MatchReporter::MatchReporter(const MatchOptions& options,
                             std::unique_ptr<ResultEncoder<Alignment>> encoder,
                             RecordFinder& records, TextReader& text, Totals& totals)
    : max_hits_(options.max_hits),
      spreads_ties_(options.spread_ties),
      turned_mate_(turned_mate(options)),
      encoder_(std::move(encoder)),
      totals_(totals),
      records_(records),
      pairing_(pairing_rules(options), records, text) {}

void MatchReporter::report(std::span<const QueryView> reads, std::span<HitList> hits,
                           Results& results) {
  if (reads.size() == 1) return report_single(reads[0], hits[0], results);
  report_pair({reads[0], reads[1]}, hits, results);
}

void MatchReporter::report_pair(std::array<QueryView, 2> mates, std::span<HitList> hits,
                                Results& results) {
  std::string as_sequenced;
  if (turned_mate_) {
    std::string_view& sequence = mates.at(*turned_mate_).sequence;
    sequence = as_sequenced = reverse_complement(sequence);
  }
  pairing_.start({mates[0].sequence, mates[1].sequence}, hits);
  ++summary_.pairs;
  const bool is_concordant = report_concordant(mates, results);
  const bool has_left_hits_out = !is_concordant && report_discordant(mates, results);
  summary_.concordant_pairs += is_concordant;
  summary_.capped_pairs += pairing_.is_capped() || has_left_hits_out;
}

void MatchReporter::seal(std::string& bytes) {
  encoder_->seal(bytes);
  const std::lock_guard lock(totals_.mutex);
  for (const auto count : {&MatchSummary::reads, &MatchSummary::matched, &MatchSummary::tied,
                           &MatchSummary::alignments, &MatchSummary::pairs,
                           &MatchSummary::concordant_pairs, &MatchSummary::capped_pairs}) {
    totals_.summary.*count += std::exchange(summary_.*count, 0);
  }
}

void MatchReporter::report_single(const QueryView& read, HitList& hits, Results& results) {
  if (hits.size() == 0) return write({.read = read}, results);
  // A list gives each hit only once, so those that a draw passes over must be held to be written.
  const std::uint64_t held =
      spreads_ties_ ? std::clamp<std::uint64_t>(max_hits_, 2, Pairing::kMostHits) : 2;
  best_hits_.resize(std::min(hits.size(), held));
  for (Hit& hit : best_hits_) hit = hits.next();

  Hit primary = *choose_primary(read, best_hits_);
  if (spreads_ties_ && max_hits_ <= held && hits.size() > held) {
    TieDraw draw(read);
    draw.offer(primary);
    for (std::uint64_t left = hits.size() - held; left > 0; --left) {
      const Hit hit = hits.next();
      if (hit.mismatches() > primary.mismatches()) break;
      if (draw.offer(hit)) primary = hit;
    }
  }
  report_alone(
      {.read = read,
       .primary_hit = &primary,
       .quality = quality_of_best(best_hits_),
       .reported_hits = std::min(hits.size(), max_hits_)},
      [&, next = best_hits_.begin()]() mutable {
        return next != best_hits_.end() ? *next++ : hits.next();
      },
      results);
}

const Hit* MatchReporter::choose_primary(const QueryView& read, std::span<const Hit> hits) const {
  if (hits.empty()) return nullptr;
  const Hit* primary = &hits.front();
  if (!spreads_ties_) return primary;
  TieDraw draw(read);
  for (const Hit& hit : hits) {
    if (hit.mismatches() > primary->mismatches()) break;
    if (draw.offer(hit)) primary = &hit;
  }
  return primary;
}

template <class NextHit>
void MatchReporter::report_alone(Line line, NextHit next_hit, Results& results) {
  line.hit = line.primary_hit;
  write(line, results);
  line.flags |= kSamSecondary;
  for (std::uint64_t done = 1; done < line.reported_hits;) {
    const Hit hit = next_hit();
    if (hit.order == line.primary_hit->order) continue;
    line.hit = &hit;
    write(line, results);
    ++done;
  }
}

bool MatchReporter::report_concordant(std::span<const QueryView> mates, Results& results) {
  std::uint64_t count = 0;
  std::array<unsigned, 2> best_totals{};
  std::array<Hit, 2> primary;
  std::optional<TieDraw> draw;
  if (spreads_ties_) draw.emplace(mates[0]);
  const auto survey = [&](const Hit& first, const Hit& second) {
    const unsigned total = first.mismatches() + second.mismatches();
    if (count < 2) best_totals.at(count) = total;
    const bool is_drawn = draw && total == best_totals[0];
    if (is_drawn ? draw->offer(first, second) : count == 0) primary = {first, second};
    return ++count < std::max<std::uint64_t>(max_hits_, 2) || is_drawn;
  };
  pairing_.for_each_pair(std::cref(survey));
  if (count == 0) return false;

  unsigned quality = count > 1 ? quality_by_lead(best_totals[0], best_totals[1]) : kUniqueQuality;
  if (pairing_.is_capped()) quality = 0;
  const std::uint64_t reported = std::min(count, max_hits_);
  std::uint64_t done = 0;
  const auto write_pair = [&](const Hit& first, const Hit& second) {
    if (done > 0 && first.order == primary[0].order && second.order == primary[1].order)
      return true;
    for (const unsigned mate : {0U, 1U}) {
      write({.read = mates[mate],
             .hit = mate == 0 ? &first : &second,
             .flags = flags_of_mate(mate) | kSamProperPair | (done > 0 ? kSamSecondary : 0U),
             .mate_hit = mate == 0 ? &second : &first,
             .mate_length = mates[1 - mate].sequence.size(),
             .quality = quality,
             .reported_hits = reported},
            results);
    }
    return ++done < reported;
  };
  if (write_pair(primary[0], primary[1])) pairing_.for_each_pair(std::cref(write_pair));
  return true;
}

bool MatchReporter::report_discordant(std::span<const QueryView> mates, Results& results) {
  const std::array primaries{choose_primary(mates[0], pairing_.hits_of(0)),
                             choose_primary(mates[1], pairing_.hits_of(1))};
  bool has_left_hits_out = false;
  for (const unsigned mate : {0U, 1U}) {
    const std::span own = pairing_.hits_of(mate);
    has_left_hits_out |= pairing_.is_cut(mate) && max_hits_ > own.size();
    report_alone(
        {.read = mates[mate],
         .primary_hit = primaries.at(mate),
         .flags = flags_of_mate(mate),
         .mate_hit = primaries.at(1 - mate),
         .mate_length = mates[1 - mate].sequence.size(),
         .quality = quality_of_best(own),
         .reported_hits = std::min<std::uint64_t>(own.size(), max_hits_)},
        [next = own.begin()]() mutable { return *next++; }, results);
  }
  return has_left_hits_out;
}

void MatchReporter::write(const Line& line, Results& results) {
  const bool is_paired = (line.flags & kSamPaired) != 0;
  const bool is_primary = (line.flags & kSamSecondary) == 0;
  summary_.reads += is_primary;
  // An unmapped mate lies where its partner does, so that sorting keeps them together.
  Alignment alignment{
      .read = line.read,
      .flags = line.flags,
      .place = locate(line.hit != nullptr ? line.hit : line.mate_hit),
      .mate_place =
          locate(line.mate_hit != nullptr || !is_paired ? line.mate_hit : line.primary_hit)};
  if (is_paired && line.mate_hit == nullptr) alignment.flags |= kSamMateUnmapped;
  if (line.mate_hit != nullptr && line.mate_hit->reverse()) alignment.flags |= kSamMateReverse;
  if (line.hit == nullptr) {
    alignment.flags |= kSamUnmapped;
    return encoder_->append(alignment, results.next_record());
  }

  const auto length = static_cast<std::uint32_t>(line.read.sequence.size());
  const std::array cigar{CigarStep{CigarOperation::aligned, length}};
  const std::array tags{AlignmentTag{"NM", std::int64_t{line.hit->mismatches()}},
                        AlignmentTag{"MD", describe_mismatches(*line.hit, length)},
                        AlignmentTag{"NH", static_cast<std::int64_t>(line.reported_hits)}};
  alignment.cigar = cigar;
  alignment.tags = tags;
  if (line.hit->reverse()) alignment.flags |= kSamReverse;
  if (is_primary) alignment.mapping_quality = line.quality;
  if (line.mate_hit != nullptr && alignment.place.record == alignment.mate_place.record) {
    alignment.template_length = template_length(alignment, line.mate_length);
  }
  encoder_->append(alignment, results.next_record());

  ++summary_.alignments;
  summary_.matched += is_primary;
  summary_.tied += is_primary && line.quality == 0;
}

ReadPlace MatchReporter::locate(const Hit* hit) {
  if (hit == nullptr) return {};
  const RecordFinder::Found record = records_.at(hit->position());
  return {.record = record.number, .start = hit->position() - record.positions.begin};
}

/// SAM's MD tag: "5C19A4" is 5 matches, a C in the text, 19 matches, an A, and 4 matches.
std::string_view MatchReporter::describe_mismatches(const Hit& hit, std::uint64_t length) {
  mismatch_text_.clear();
  std::uint64_t done = 0;
  for (unsigned number = 0; number < hit.mismatches(); ++number) {
    mismatch_text_ += fmt::format_int(hit.offset(number) - done).c_str();
    mismatch_text_ += "ACGT"[hit.text_code(number)];
    done = hit.offset(number) + 1;
  }
  return mismatch_text_ += fmt::format_int(length - done).c_str();
}

}  // namespace exsa
