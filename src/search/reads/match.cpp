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

class MatchJob final : public QueryJob {
 public:
  MatchJob(const MatchOptions& options, ReadSource& source, ResultSink<Alignment>& sink)
      : options_(options), source_(source), sink_(sink), turned_mate_(turned_mate(options)) {}

  Needs needs() const override {
    Needs needs{.rules = rules_for_single_reads(options_),
                .reporter_memory = sink_.encoder_memory(),
                .longest_query = kLongestRead,
                .bytes_per_long_letter = kBytesPerLongBase};
    if (options_.spread_ties) needs.reporter_memory += MatchReporter::kTieMemory;
    if (source_.may_have_pairs()) {
      needs.pair_rules = {.mismatches = options_.mismatches,
                          .forward_only = options_.forward_only,
                          .keep = Pairing::kMostHits + 1};
      if (!source_.may_have_single_reads()) needs.rules = *needs.pair_rules;
      needs.reporter_memory += Pairing::kMemory;
      needs.bytes_per_long_letter = kBytesPerLongBaseOfPair;
    }
    return needs;
  }
  bool read(ReadBatch& batch) override {
    const std::size_t first = batch.size();
    if (!source_.read(batch)) return false;
    if (turned_mate_ && batch.size() == first + 2) batch.turn(first + *turned_mate_);
    return true;
  }
  double share_read() const override { return source_.share_read(); }
  std::unique_ptr<Reporter> make_reporter(RecordFinder& records, TextReader& text) override {
    return std::make_unique<MatchReporter>(options_, sink_.make_encoder(records), records, text,
                                           totals_);
  }
  void write(std::string_view bytes) override { sink_.write(bytes); }

  const MatchSummary& summary() const { return totals_.summary; }

 private:
  const MatchOptions& options_;
  ReadSource& source_;
  ResultSink<Alignment>& sink_;
  std::optional<unsigned> turned_mate_;
  MatchReporter::Totals totals_;
};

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
  MatchJob job(options, source, sink);
  run_queries(index, job, workspace);
  return job.summary();
}

}  // namespace exsa
