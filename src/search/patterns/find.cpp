#include "search/patterns/find.h"

#include <fmt/format.h>

#include <type_traits>

#include "exsa/error.h"
#include "search/hits/query_job.h"
#include "util/setting.h"

namespace exsa {
namespace {

constexpr Setting kMaxHitsSetting{.field = "FindOptions::max_hits", .flag = "--max-hits"};
/// The copies of a long pattern, which may be its own name, from the input to the output.
constexpr std::uint64_t kBytesPerLongLetter = 7;

template <class Result>
constexpr bool kIsTally = std::is_same_v<Result, PatternTally>;

template <class Result>
class PatternReporter final : public Reporter {
 public:
  PatternReporter(const ResultSink<Result>& sink, RecordFinder& records)
      : records_(records), encoder_(sink.make_encoder(records)) {}

  void report(std::span<const QueryView> patterns, std::span<HitList> hits,
              Results& results) override {
    if constexpr (kIsTally<Result>) {
      encoder_->append({patterns[0], hits[0].size()}, results.next_record());
    } else {
      for (std::uint64_t left = hits[0].size(); left > 0; --left) {
        encoder_->append({patterns[0], locate(hits[0].next())}, results.next_record());
      }
    }
  }
  void seal(std::string& bytes) override { encoder_->seal(bytes); }

 private:
  Locus locate(const Hit& hit) {
    const RecordFinder::Found record = records_.at(hit.position());
    return {.record = record.number,
            .start = hit.position() - record.positions.begin,
            .reverse = hit.reverse()};
  }

  RecordFinder& records_;
  std::unique_ptr<ResultEncoder<Result>> encoder_;
};

template <class Result>
class FindJob final : public QueryJob {
 public:
  FindJob(PatternSource& patterns, const FindOptions& options, ResultSink<Result>& sink)
      : patterns_(patterns), options_(options), sink_(sink) {
    if (options.max_hits == 0) {
      throw UsageError(fmt::format("{} cannot be 0; give 1 or more", kMaxHitsSetting.name()));
    }
  }

  Needs needs() const override {
    return {.rules = {.iupac = options_.iupac,
                      .forward_only = options_.forward_only,
                      .each_place_once = true,
                      .keep = options_.max_hits,
                      .count_only = kIsTally<Result>},
            .reporter_memory = sink_.encoder_memory(),
            .longest_query = patterns_.longest(),
            .bytes_per_long_letter = kBytesPerLongLetter};
  }
  bool read(ReadBatch& batch) override { return patterns_.read(batch); }
  double share_read() const override { return patterns_.share_read(); }
  std::unique_ptr<Reporter> make_reporter(RecordFinder& records, TextReader& /*text*/) override {
    return std::make_unique<PatternReporter<Result>>(sink_, records);
  }
  void write(std::string_view bytes) override { sink_.write(bytes); }

 private:
  PatternSource& patterns_;
  const FindOptions& options_;
  ResultSink<Result>& sink_;
};

}  // namespace

void locate_patterns(const StoredIndex& index, PatternSource& patterns, const FindOptions& options,
                     ResultSink<PatternOccurrence>& sink, Workspace& workspace) {
  FindJob job(patterns, options, sink);
  run_queries(index, job, workspace);
}

void count_patterns(const StoredIndex& index, PatternSource& patterns, const FindOptions& options,
                    ResultSink<PatternTally>& sink, Workspace& workspace) {
  FindJob job(patterns, options, sink);
  run_queries(index, job, workspace);
}

}  // namespace exsa
