// Queries of reads. With an output they yield their summary, and otherwise each alignment.

#include <array>
#include <memory>

#include "exsa/align.h"
#include "queries.h"

namespace exsa::python {
namespace {

using ReadsInMemory = std::shared_ptr<const std::vector<SequencedRead>>;

/// Fills in what AlignOptions and MatchOptions share. The result owns the reads in memory, if any.
template <class Options>
ReadsInMemory fill_read_options(const Keywords& given, Options& options) {
  given.fill("interleaved", options.interleaved);
  given.fill("trim5", options.trim5);
  given.fill("trim3", options.trim3);
  if (given.has("output")) {
    given.fill("output", options.output);
    given.fill("bam", options.bam);
    given.fill("read_group", options.read_group);
    given.fill("copy_comments", options.copy_comments);
  }
  if (const SequencingLane lane{given.file("reads"), given.file("mates")}; !lane.reads.empty()) {
    options.lanes = {lane};
    return nullptr;
  }
  // The texts are each read's five fields.
  std::vector<std::string> texts = given.texts("reads");
  auto reads = std::make_shared<std::vector<SequencedRead>>();
  for (auto text = std::make_move_iterator(texts.begin()); text.base() != texts.end(); text += 5) {
    reads->push_back({text[0], text[1], text[2], text[3], text[4]});
  }
  options.reads_in_memory = *reads;
  return reads;
}

AlignmentVisitor alignment_rows(const QueryContext& context) {
  return [&context](const ReadAlignment& found) {
    constexpr std::array<std::string_view, 3> kKinds{"primary", "supplementary", "secondary"};
    if (found.kind == ReadAlignment::Kind::unmapped) return;
    context.call.yield({found.read, found.name, std::uint64_t{found.mate}, found.read_start,
                        found.read_end, context.reader.record_name(found.record), found.start,
                        found.end, strand(found.reverse), std::uint64_t{found.mapping_quality},
                        found.cigar, found.edit_distance, found.score,
                        kKinds.at(static_cast<std::size_t>(found.kind)), found.proper_pair});
  };
}

Query align_query(const Keywords& given) {
  AlignOptions options;
  const ReadsInMemory reads = fill_read_options(given, options);
  // The kind of query is not known yet, so a score is set for short and for long ones.
  const auto fill_score = [&](const char* name, int& score, std::optional<int>& long_score) {
    given.fill(name, score);
    if (given.has(name)) long_score = score;
  };
  LongScores& long_scores = options.long_scores;
  fill_score("match", options.scores.match, long_scores.match);
  fill_score("mismatch", options.scores.mismatch, long_scores.mismatch);
  fill_score("gap_open", options.scores.gap_open, long_scores.gap_open);
  fill_score("gap_extend", options.scores.gap_extend, long_scores.gap_extend);
  fill_score("least", options.scores.least, long_scores.least);
  const auto fill_optional = [&](const char* name, auto& value) {
    if (given.has(name)) given.fill(name, value.emplace());
  };
  fill_optional("long_gap_open", long_scores.long_gap_open);
  fill_optional("long_gap_extend", long_scores.long_gap_extend);
  fill_optional("eqx", options.eqx);
  if (given.has("kind")) options.kind = query_kind_named(given["kind"].cast<std::string>());
  if (given.has("format")) given.fill("format", options.format.emplace(), kAlignmentFormatNames);
  given.fill("cs", options.cs);
  given.fill("one_to_one", options.one_to_one);
  given.fill("dot_plot", options.dot_plot);
  given.fill("clip", options.scores.clip);
  given.fill("unpaired", options.scores.unpaired);
  given.fill("secondary", options.secondary);
  given.fill("hi_c", options.hi_c);
  given.fill("soft_clip_supplementary", options.soft_clip_supplementary);
  if (given.has("orientation"))
    given.fill("orientation", options.orientation.emplace(), kOrientationNames);
  if (given.has("insert_size")) {
    const auto size = given["insert_size"].cast<std::pair<double, double>>();
    options.insert_size = {.mean = size.first, .deviation = size.second};
  }
  return [options, reads, writes = given.has("output")](const QueryContext& context) {
    const AlignSummary summary =
        writes
            ? align_reads(context.index, options, context.resources)
            : visit_alignments(context.index, options, alignment_rows(context), context.resources);
    if (!writes) return;
    context.call.yield(
        {summary.reads, summary.aligned, summary.tied, summary.pairs, summary.proper_pairs});
  };
}

Query match_query(const Keywords& given) {
  MatchOptions options;
  const ReadsInMemory reads = fill_read_options(given, options);
  given.fill("mismatches", options.mismatches);
  given.fill("min_insert", options.min_insert);
  given.fill("max_insert", options.max_insert);
  given.fill("forward_only", options.forward_only);
  given.fill("allow_contain", options.allow_contain);
  given.fill("spread_ties", options.spread_ties);
  given.fill("orientation", options.orientation, kOrientationNames);
  options.max_hits = kAllHits;
  given.fill("max_hits", options.max_hits);
  return [options, reads, writes = given.has("output")](const QueryContext& context) {
    const MatchSummary summary =
        writes ? match_reads(context.index, options, context.resources)
               : visit_matches(context.index, options, alignment_rows(context), context.resources);
    if (!writes) return;
    context.call.yield(
        {summary.reads, summary.matched, summary.tied, summary.pairs, summary.concordant_pairs});
  };
}

}  // namespace

QueryMakers read_queries() { return {{"align", align_query}, {"match", match_query}}; }

}  // namespace exsa::python
