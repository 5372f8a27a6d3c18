#include "search/reads/sam_reporter.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace exsa {
namespace {

constexpr unsigned kUniqueQuality = 60;

/// A rival with one more mismatch is the true place about as often as a base is misread.
unsigned mapping_quality(unsigned best_mismatches, unsigned rival_mismatches) {
  constexpr std::array<unsigned, 3> kByLead{0, 20, kUniqueQuality};
  return kByLead.at(std::min(rival_mismatches - best_mismatches, 2U));
}

constexpr unsigned mate_flags(unsigned mate) {
  return kSamPaired | (mate == 0 ? kSamFirstMate : kSamSecondMate);
}

}  // namespace

SamReporter::SamReporter(const MatchOptions& options, const SamHeader& header, SamFormat format,
                         RecordFinder& records, TextReader& text, Totals& totals)
    : max_hits_(options.max_hits),
      header_(header),
      format_(format),
      totals_(totals),
      records_(records),
      pairing_({.mismatches = options.mismatches,
                .min_insert = options.min_insert,
                .max_insert = std::min(options.max_insert, kMostPositions)},
               records, text),
      encoder_(format, header.read_group()) {}

void SamReporter::report(std::span<const QueryView> reads, std::span<HitList> hits,
                         Results& results) {
  if (reads.size() == 1) {
    return report_alone(
        {.read = reads[0]}, hits[0].size(), [&] { return hits[0].next(); }, results);
  }
  pairing_.start({reads[0].sequence, reads[1].sequence}, hits);
  ++summary_.pairs;
  const bool is_concordant = report_concordant(reads, results);
  const bool has_left_hits_out = !is_concordant && report_discordant(reads, results);
  summary_.concordant_pairs += is_concordant;
  summary_.capped_pairs += pairing_.is_capped() || has_left_hits_out;
}

void SamReporter::seal(std::string& bytes) {
  if (format_ == SamFormat::bam) compress_bgzf(bytes);
  const std::lock_guard lock(totals_.mutex);
  for (const auto count : {&MatchSummary::reads, &MatchSummary::matched, &MatchSummary::tied,
                           &MatchSummary::alignments, &MatchSummary::pairs,
                           &MatchSummary::concordant_pairs, &MatchSummary::capped_pairs}) {
    totals_.summary.*count += std::exchange(summary_.*count, 0);
  }
}

template <class NextHit>
void SamReporter::report_alone(Line line, std::uint64_t count, NextHit next_hit, Results& results) {
  if (count == 0) return write(line, results);
  const Hit best = next_hit();
  Hit other = count > 1 ? next_hit() : best;
  line.hit = line.best_hit = &best;
  line.quality =
      count > 1 ? mapping_quality(best.mismatches(), other.mismatches()) : kUniqueQuality;
  line.reported_hits = std::min(count, max_hits_);
  write(line, results);

  line.hit = &other;
  line.flags |= kSamSecondary;
  for (std::uint64_t done = 1; done < line.reported_hits; ++done) {
    if (done > 1) other = next_hit();
    write(line, results);
  }
}

bool SamReporter::report_concordant(std::span<const QueryView> mates, Results& results) {
  struct {
    std::uint64_t count = 0;
    std::array<unsigned, 2> mismatches{};
  } best;
  pairing_.for_each_pair([&best, this](const Hit& first, const Hit& second) {
    if (best.count < 2) best.mismatches[best.count] = first.mismatches() + second.mismatches();
    return ++best.count < std::max<std::uint64_t>(max_hits_, 2);
  });
  if (best.count == 0) return false;
  const unsigned quality = pairing_.is_capped() ? 0
                           : best.count > 1
                               ? mapping_quality(best.mismatches[0], best.mismatches[1])
                               : kUniqueQuality;
  const std::uint64_t reported = std::min(best.count, max_hits_);
  std::uint64_t done = 0;
  const auto write_pair = [&](const Hit& first, const Hit& second) {
    for (const unsigned mate : {0U, 1U}) {
      write({.read = mates[mate],
             .hit = mate == 0 ? &first : &second,
             .flags = mate_flags(mate) | kSamProperPair | (done > 0 ? kSamSecondary : 0U),
             .mate_hit = mate == 0 ? &second : &first,
             .mate_length = mates[1 - mate].sequence.size(),
             .quality = quality,
             .reported_hits = reported},
            results);
    }
    return ++done < reported;
  };
  pairing_.for_each_pair(std::cref(write_pair));
  return true;
}

bool SamReporter::report_discordant(std::span<const QueryView> mates, Results& results) {
  bool has_left_hits_out = false;
  for (const unsigned mate : {0U, 1U}) {
    const std::span own = pairing_.hits_of(mate);
    const std::span other = pairing_.hits_of(1 - mate);
    const bool is_cut = own.size() > Pairing::kMostHits;
    has_left_hits_out |= is_cut && max_hits_ > Pairing::kMostHits;
    report_alone(
        {.read = mates[mate],
         .flags = mate_flags(mate),
         .mate_hit = other.empty() ? nullptr : &other.front(),
         .mate_length = mates[1 - mate].sequence.size()},
        is_cut ? Pairing::kMostHits : own.size(), [hit = own.begin()]() mutable { return *hit++; },
        results);
  }
  return has_left_hits_out;
}

void SamReporter::write(const Line& line, Results& results) {
  const auto length = static_cast<std::int64_t>(line.read.sequence.size());
  const bool is_paired = (line.flags & kSamPaired) != 0;
  const bool is_primary = (line.flags & kSamSecondary) == 0;
  // An unmapped mate lies where its partner does, so that sorting keeps them together.
  locate(line.hit != nullptr ? line.hit : line.mate_hit, place_);
  locate(line.mate_hit != nullptr || !is_paired ? line.mate_hit : line.best_hit, mate_place_);
  SamRecord record{.name = line.read.name,
                   .sequence = line.read.sequence,
                   .qualities = line.read.qualities,
                   .flags = line.flags,
                   .place = &place_,
                   .mate_place = &mate_place_};
  if (line.hit == nullptr) {
    record.flags |= kSamUnmapped;
  } else {
    if (line.hit->reverse()) record.flags |= kSamReverse;
    record.mapping_quality = is_primary ? line.quality : 0;
    record.mismatches = line.hit->mismatches();
    record.mismatch_text = describe_mismatches(*line.hit, length);
    record.reported_hits = line.reported_hits;
  }
  if (is_paired && line.mate_hit == nullptr) record.flags |= kSamMateUnmapped;
  if (line.mate_hit != nullptr && line.mate_hit->reverse()) record.flags |= kSamMateReverse;
  if (line.hit != nullptr && line.mate_hit != nullptr &&
      place_.reference == mate_place_.reference) {
    const std::int64_t span =
        std::max(place_.start + length,
                 mate_place_.start + static_cast<std::int64_t>(line.mate_length)) -
        std::min(place_.start, mate_place_.start);
    const bool is_leftmost = place_.start != mate_place_.start ? place_.start < mate_place_.start
                                                               : (line.flags & kSamFirstMate) != 0;
    record.template_length = is_leftmost ? span : -span;
  }
  encoder_.append(record, results.next_record());

  summary_.reads += is_primary;
  if (line.hit == nullptr) return;
  ++summary_.alignments;
  summary_.matched += is_primary;
  summary_.tied += is_primary && line.quality == 0;
}

void SamReporter::locate(const Hit* hit, SamPlace& place) {
  if (hit == nullptr) {
    place.reference = place.start = -1;
    return;
  }
  const RecordFinder::Found record = records_.at(hit->position());
  place.reference = header_.reference_of(record.number);
  place.reference_name = records_.name(record.number);
  place.start = static_cast<std::int64_t>(hit->position() - record.positions.begin);
}

std::string_view SamReporter::describe_mismatches(const Hit& hit, std::uint64_t length) {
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
