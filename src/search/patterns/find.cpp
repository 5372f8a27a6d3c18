#include "search/patterns/find.h"

#include <type_traits>

#include "search/hits/hit_search.h"

namespace exsa {
namespace {

/// The copies of a long pattern, which may be its own name, from the input to the output.
constexpr std::uint64_t kBytesPerLongLetter = 7;

template <class Result>
class PatternReporter final : public Reporter {
 public:
  PatternReporter(const ResultSink<Result>& sink, RecordFinder& records, std::uint64_t genome_count)
      : records_(records), genome_count_(genome_count), encoder_(sink.make_encoder(records)) {}

  void report(std::span<const QueryView> patterns, std::span<HitList> hits,
              Results& results) override {
    if constexpr (std::is_same_v<Result, PatternOccurrence>) {
      list(patterns[0], hits[0], results);
    } else if constexpr (std::is_same_v<Result, PatternInGenome>) {
      tally_by_genome(patterns[0], hits[0], results);
    } else {
      encoder_->append({patterns[0], hits[0].size()}, results.next_record());
    }
  }
  void seal(std::string& bytes) override { encoder_->seal(bytes); }

 private:
  void list(const QueryView& pattern, HitList& hits, Results& results) {
    for (std::uint64_t left = hits.size(); left > 0; --left) {
      const Hit hit = hits.next();
      const RecordFinder::Found record = records_.at(hit.position());
      const Locus locus{.record = record.number,
                        .start = hit.position() - record.positions.begin,
                        .reverse = hit.reverse()};
      encoder_->append({pattern, locus, hit.mismatches()}, results.next_record());
    }
  }

  void tally_by_genome(const QueryView& pattern, HitList& hits, Results& results) {
    PatternInGenome tally{pattern, 0, 0};
    const auto move_to = [&](std::uint64_t genome) {
      while (tally.genome < genome) {
        encoder_->append(tally, results.next_record());
        tally.genome = std::min(genome, tally.genome + PatternInGenome::kMostSkipped + 1);
        tally.count = 0;
      }
    };
    for (std::uint64_t left = hits.size(); left > 0; --left) {
      move_to(records_.genome_of(records_.at(hits.next().position()).number));
      ++tally.count;
    }
    move_to(genome_count_ - 1);
    encoder_->append(tally, results.next_record());
  }

  RecordFinder& records_;
  std::uint64_t genome_count_;
  std::unique_ptr<ResultEncoder<Result>> encoder_;
};

}  // namespace

template <class Result>
void search_patterns(const StoredIndex& index, PatternSource& patterns, ResultSink<Result>& sink,
                     Workspace& workspace) {
  HitSearch search{.rules = patterns.rules(),
                   .reporter_memory = sink.encoder_memory(),
                   .longest_query = patterns.longest(),
                   .bytes_per_long_letter = kBytesPerLongLetter,
                   .read = [&](ReadBatch& batch) { return patterns.read(batch); },
                   .share_read = [&] { return patterns.share_read(); },
                   .write = [&](std::string_view bytes) { sink.write(bytes); }};
  search.rules.count_only = std::is_same_v<Result, PatternTally>;
  search.make_reporter = [&](RecordFinder& records, TextReader& /*text*/) {
    return std::make_unique<PatternReporter<Result>>(sink, records, index.shape().genome_count());
  };
  search_hits(index, search, workspace);
}

template void search_patterns(const StoredIndex&, PatternSource&, ResultSink<PatternOccurrence>&,
                              Workspace&);
template void search_patterns(const StoredIndex&, PatternSource&, ResultSink<PatternTally>&,
                              Workspace&);
template void search_patterns(const StoredIndex&, PatternSource&, ResultSink<PatternInGenome>&,
                              Workspace&);

}  // namespace exsa
