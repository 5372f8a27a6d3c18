#pragma once

#include <mutex>
#include <string>

#include "exsa/search.h"
#include "formats/sam_encoder.h"
#include "search/reads/pairing.h"
#include "search/reads/query_job.h"
#include "search/reads/sam_header.h"

namespace exsa {

/// Chooses the hits of reads or pairs to report, and writes them as SAM or BAM.
class SamReporter final : public Reporter {
 public:
  /// What all reporters have counted. Each adds its part when it seals results.
  struct Totals {
    std::mutex mutex;
    MatchSummary summary;
  };

  SamReporter(const MatchOptions& options, const SamHeader& header, SamFormat format,
              RecordFinder& records, TextReader& text, Totals& totals);

  void report(std::span<const QueryView> reads, std::span<HitList> hits, Results& results) override;
  void seal(std::string& bytes) override;

 private:
  /// One line of output. A read without a hit is unmapped.
  struct Line {
    const QueryView& read;
    const Hit* hit = nullptr;
    const Hit* best_hit = nullptr;  ///< Of a read that is reported alone.
    unsigned flags = 0;
    const Hit* mate_hit = nullptr;
    std::uint64_t mate_length = 0;
    unsigned quality = 0;  ///< Of the read's best hit.
    std::uint64_t reported_hits = 0;
  };

  template <class NextHit>
  void report_alone(Line line, std::uint64_t count, NextHit next_hit, Results& results);
  /// Returns whether there was a pair to report.
  bool report_concordant(std::span<const QueryView> mates, Results& results);
  /// Returns whether a mate had hits that were asked for but not kept.
  bool report_discordant(std::span<const QueryView> mates, Results& results);
  void write(const Line& line, Results& results);
  void locate(const Hit* hit, SamPlace& place);
  std::string_view describe_mismatches(const Hit& hit, std::uint64_t length);

  std::uint64_t max_hits_;
  const SamHeader& header_;
  SamFormat format_;
  Totals& totals_;
  MatchSummary summary_;
  RecordFinder& records_;
  Pairing pairing_;
  SamEncoder encoder_;
  SamPlace place_;
  SamPlace mate_place_;
  std::string mismatch_text_;
};

}  // namespace exsa
