#include "search/reads/match.h"

#include <fmt/format.h>

#include "exsa/error.h"
#include "search/reads/match_reporter.h"
#include "util/option_checks.h"

namespace exsa {
namespace {

static_assert(kLongestRead <= std::uint64_t{1} << Hit::kOffsetBits);

constexpr Setting kMismatchesSetting{.field = "MatchOptions::mismatches", .flag = "-v"};
constexpr Setting kReportedHitsSetting{.field = "MatchOptions::max_hits", .flag = "-k"};
constexpr Setting kMinInsertSetting{.field = "MatchOptions::min_insert", .flag = "-I"};
constexpr Setting kMaxInsertSetting{.field = "MatchOptions::max_insert", .flag = "-X"};

/// The copies of a long read's bases and qualities, from the input's buffers to the output's.
constexpr std::uint64_t kBytesPerLongBase = 10;
constexpr std::uint64_t kBytesPerLongBaseOfPair = 14;

SearchRules rules_for_single_reads(const MatchOptions& options) {
  // The mapping quality comes from the second best hit, and a tie is spread over all.
  return {.mismatches = options.mismatches,
          .forward_only = options.forward_only,
          .keep = options.spread_ties ? kAllOnes : std::max<std::uint64_t>(options.max_hits, 2),
          .near_best_only = options.max_hits == 1};
}

}  // namespace

void check_holds_dna(const StoredIndex& index) {
  if (index.shape().alphabet != Alphabet::dna) {
    throw UsageError(
        fmt::format("{}: SAM holds DNA, but this index holds {}; use {}",
                    index.directory().string(), alphabet_name(index.shape().alphabet),
                    settings_are_flags() ? "exsa find or exsa mems" : "find or find_mems"));
  }
}

void check_match_options(const StoredIndex& index, const MatchOptions& options) {
  check_holds_dna(index);
  require_at_most(kMismatchesSetting, options.mismatches, Hit::kMostDescribed);
  require_at_least(kReportedHitsSetting, options.max_hits, 1);
  if (options.min_insert > options.max_insert) {
    const std::string least = std::to_string(options.min_insert);
    throw UsageError(fmt::format("{} is above {}; give {} or more", kMinInsertSetting.with(least),
                                 kMaxInsertSetting.with(std::to_string(options.max_insert)),
                                 kMaxInsertSetting.with(least)));
  }
}

MatchSummary match_to_sink(const StoredIndex& index, const MatchOptions& options,
                           ReadSource& source, ResultSink<Alignment>& sink, Workspace& workspace) {
  HitSearch search{.rules = rules_for_single_reads(options),
                   .reporter_memory = sink.encoder_memory(),
                   .longest_query = kLongestRead,
                   .bytes_per_long_letter = kBytesPerLongBase,
                   .share_read = [&] { return source.share_read(); },
                   .write = [&](std::string_view bytes) { sink.write(bytes); }};
  if (options.spread_ties) search.reporter_memory += MatchReporter::kTieMemory;
  if (source.may_have_pairs()) {
    search.pair_rules = {.mismatches = options.mismatches,
                         .forward_only = options.forward_only,
                         .keep = Pairing::kMostHits + 1};
    if (!source.may_have_single_reads()) search.rules = *search.pair_rules;
    search.reporter_memory += Pairing::kMemory;
    search.bytes_per_long_letter = kBytesPerLongBaseOfPair;
  }
  search.read = [&source, turned = turned_mate(options)](ReadBatch& batch) {
    const std::size_t first = batch.size();
    if (!source.read(batch)) return false;
    if (turned && batch.size() == first + 2) batch.turn(first + *turned);
    return true;
  };
  MatchReporter::Totals totals;
  search.make_reporter = [&](RecordFinder& records, TextReader& text) {
    return std::make_unique<MatchReporter>(options, sink.make_encoder(records), records, text,
                                           totals);
  };
  search_hits(index, search, workspace);
  return totals.summary;
}

}  // namespace exsa
