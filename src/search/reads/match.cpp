#include "search/reads/match.h"

#include <fmt/format.h>

#include "exsa/error.h"
#include "search/reads/read_source.h"
#include "search/reads/sam_reporter.h"

namespace exsa {
namespace {

void check_options(const StoredIndex& index, const MatchOptions& options) {
  if (index.shape().alphabet != Alphabet::dna) {
    throw UsageError(
        fmt::format("{}: SAM holds DNA, but this index holds {}; use exsa find or exsa mems",
                    index.directory().string(), alphabet_name(index.shape().alphabet)));
  }
  if (options.mismatches > kMostMismatches) {
    throw UsageError(
        fmt::format("-v cannot be {}; give 0 to {}", options.mismatches, kMostMismatches));
  }
  if (options.max_hits == 0) throw UsageError("-k cannot be 0; give 1 or more");
  if (options.min_insert > options.max_insert) {
    throw UsageError(fmt::format("-I {0} is above -X {1}; give -X {0} or more", options.min_insert,
                                 options.max_insert));
  }
  if (options.interleaved && !options.mates.empty()) {
    throw UsageError(
        "--interleaved is for one file that holds both mates; drop it, or the second file");
  }
  if (options.reads == "-" && options.mates == "-") {
    throw UsageError("standard input cannot be both files of mates; use --interleaved");
  }
  if (options.bam &&
      (options.output.extension() == ".gz" || options.output.extension() == ".bgz")) {
    throw UsageError("BAM is compressed already; name the output X.bam");
  }
}

class MatchJob final : public QueryJob {
 public:
  MatchJob(const StoredIndex& index, const MatchOptions& options, Workspace& workspace)
      : options_(options),
        format_(options.bam || options.output.extension() == ".bam" ? SamFormat::bam
                                                                    : SamFormat::sam),
        header_(index, options, format_, workspace.memory()),
        source_(options, workspace),
        output_(options.output) {
    header_.write(output_);
  }

  Needs needs() const override {
    // A deflater and the blocks that it makes.
    const std::uint64_t compressor = format_ == SamFormat::bam ? 1280 * kKiB : 0;
    if (source_.is_paired()) {
      return {.rules = {.mismatches = options_.mismatches, .keep = Pairing::kMostHits + 1},
              .queries_together = 2,
              .reporter_memory = compressor + Pairing::kMemory,
              .longest_query = kLongestRead,
              .bytes_per_long_letter = 14};
    }
    // The mapping quality comes from the second best hit.
    return {.rules = {.mismatches = options_.mismatches,
                      .keep = std::max<std::uint64_t>(options_.max_hits, 2),
                      .near_best_only = options_.max_hits == 1},
            .reporter_memory = compressor,
            .longest_query = kLongestRead,
            .bytes_per_long_letter = 10};
  }
  bool read(ReadBatch& batch) override { return source_.read(batch); }
  std::unique_ptr<Reporter> make_reporter(RecordFinder& records, TextReader& text) override {
    return std::make_unique<SamReporter>(options_, header_, format_, records, text, totals_);
  }
  void write(std::string_view bytes) override { output_.write(bytes); }

  MatchSummary commit() {
    if (format_ == SamFormat::bam) output_.write(bgzf_end_marker());
    output_.commit();
    return totals_.summary;
  }

 private:
  const MatchOptions& options_;
  SamFormat format_;
  SamHeader header_;
  ReadSource source_;
  Output output_;
  SamReporter::Totals totals_;
};

}  // namespace

MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace) {
  check_options(index, options);
  MatchJob job(index, options, workspace);
  run_queries(index, job, workspace);
  return job.commit();
}

MatchSummary match_reads(const Index& index, const MatchOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return match_reads(index.stored(), options, workspace);
}

}  // namespace exsa
