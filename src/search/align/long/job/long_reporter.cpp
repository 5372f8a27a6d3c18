#include "search/align/long/job/long_reporter.h"

#include <fmt/format.h>

#include <algorithm>

namespace exsa {
namespace {

constexpr Caching kReportCaching{.bytes = 128 * kKiB, .block_bytes = 16 * kKiB};
/// SA lists the primary part, and so many on each side. All would take quadratic space.
constexpr std::uint64_t kListedNeighbours = 50;

}  // namespace

LongReporter::LongReporter(const StoredIndex& index, const LongBatch& batch,
                           const AlignmentStore& store, const ResultSink<LongAlignment>& sink,
                           MemoryBudget& budget)
    : axis_(index.shape()),
      queries_(batch.queries()),
      extras_(batch),
      rows_(store),
      query_text_(batch.queries().text(), budget, kReportCaching),
      reference_text_(index.text(), budget, kReportCaching),
      records_(index, budget, 256 * kKiB),
      encoder_(sink.make_encoder(records_)) {}

void LongReporter::report(const QueryRows& query, Results& results) {
  const LongBatch::Extras extras = extras_.extras(query.query);
  const std::string tags = extras_.bytes(extras.tags);
  results_ = &results;
  query_positions_ = queries_.strand(query.query, false);
  qualities_ = extras.qualities;
  LongAlignment alignment{.contents = *this,
                          .name = queries_.name(query.query),
                          .query_length = query_positions_.size(),
                          .has_qualities = qualities_.size() > 0,
                          .carried_tags = tags,
                          .flags = static_cast<unsigned>(extras.flags)};
  if (query.rows.size() == 0) {
    alignment.flags |= kSamUnmapped;
    return encoder_->append(alignment, results.next_record());
  }
  report_row(query, query.primary, alignment);
  for (std::uint64_t row = query.rows.begin; row < query.rows.end; ++row) {
    if (row != query.primary) report_row(query, row, alignment);
  }
}

void LongReporter::report_row(const QueryRows& query, std::uint64_t row, LongAlignment alignment) {
  row_ = rows_[row];
  other_parts_.clear();
  if (row_.is_secondary != 0) {
    alignment.flags |= kSamSecondary;
  } else {
    if (row != query.primary) {
      alignment.flags |= kSamSupplementary;
      add_other_part(rows_[query.primary]);
    }
    const std::uint64_t end = std::min(query.rows.end, row + kListedNeighbours + 1);
    for (std::uint64_t other = std::max(query.rows.begin, subtract_or_zero(row, kListedNeighbours));
         other < end; ++other) {
      if (other != row && other != query.primary) add_other_part(rows_[other]);
    }
  }
  if (axis_.is_reverse(row_.target.begin)) alignment.flags |= kSamReverse;
  const Span positions = axis_.forward(row_.target);
  const RecordFinder::Found record = records_.at(positions.begin);
  alignment.query = row_.bases;
  alignment.record = record.number;
  alignment.reference = {positions.begin - record.positions.begin,
                         positions.end - record.positions.begin};
  alignment.mapping_quality = row_.mapping_quality;
  alignment.score = row_.score;
  alignment.tally = row_.tally;
  alignment.other_parts = other_parts_;
  encoder_->append(alignment, results_->next_record());
}

/// As in minimap2, its CIGAR gives only the clips and the lengths.
void LongReporter::add_other_part(const StoredAlignment& part) {
  if (part.is_secondary != 0) return;
  const bool is_reverse = axis_.is_reverse(part.target.begin);
  const std::uint64_t start = axis_.forward(part.target).begin;
  const RecordFinder::Found record = records_.at(start);
  const auto out = std::back_inserter(other_parts_);
  fmt::format_to(out, "{},{},{},", records_.one_word_name(record.number),
                 start - record.positions.begin + 1, is_reverse ? '-' : '+');
  const auto add_step = [&](std::uint64_t length, char operation) {
    if (length > 0) fmt::format_to(out, "{}{}", length, operation);
  };
  const std::uint64_t after = query_positions_.size() - part.bases.end;
  const std::uint64_t paired = std::min(part.bases.size(), part.target.size());
  add_step(is_reverse ? after : part.bases.begin, 'S');
  add_step(paired, 'M');
  add_step(part.bases.size() - paired, 'I');
  add_step(part.target.size() - paired, 'D');
  add_step(is_reverse ? part.bases.begin : after, 'S');
  fmt::format_to(out, ",{},{};", part.mapping_quality, part.tally.edit_distance());
}

void LongReporter::visit_steps(const StepVisitor& visit) {
  rows_.visit_steps(row_, axis_.is_reverse(row_.target.begin), visit);
}

std::string LongReporter::bases(Span offsets) {
  return query_text_.extract(query_positions_.begin + offsets.begin, offsets.size());
}

std::string LongReporter::qualities(Span offsets) {
  return extras_.bytes({qualities_.begin + offsets.begin, qualities_.begin + offsets.end});
}

std::string LongReporter::reference(Span offsets) {
  return reference_text_.extract(axis_.forward(row_.target).begin + offsets.begin, offsets.size());
}

}  // namespace exsa
