#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "exsa/search.h"
#include "search/hits/hit_search.h"
#include "search/reads/alignment.h"
#include "search/reads/pairing.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// If only fragments of the forward strand count, one mate may have to lie on the reverse strand.
/// Its batch then holds its reverse complement, so that a search of one strand serves all reads.
std::optional<unsigned> turned_mate(const MatchOptions& options);

/// Chooses the hits of reads or pairs to report, and hands them to an encoder as alignments.
class MatchReporter final : public Reporter {
 public:
  /// What it takes to spread ties, beside the memory of its Pairing.
  static constexpr std::uint64_t kTieMemory = Pairing::kMostHits * sizeof(Hit);

  /// What all reporters have counted. Each adds its part when it seals results.
  struct Totals {
    std::mutex mutex;
    MatchSummary summary;
  };

  MatchReporter(const MatchOptions& options, std::unique_ptr<ResultEncoder<Alignment>> encoder,
                RecordFinder& records, TextReader& text, Totals& totals);

  void report(std::span<const QueryView> reads, std::span<HitList> hits, Results& results) override;
  void seal(std::string& bytes) override;

 private:
  /// One line of output. A read without a hit is unmapped.
  struct Line {
    const QueryView& read;
    const Hit* hit = nullptr;
    const Hit* primary_hit = nullptr;  ///< Of a read that is reported alone.
    unsigned flags = 0;
    const Hit* mate_hit = nullptr;
    std::uint64_t mate_length = 0;
    unsigned quality = 0;  ///< Of the read's primary hit.
    std::uint64_t reported_hits = 0;
  };

  void report_single(const QueryView& read, HitList& hits, Results& results);
  void report_pair(std::array<QueryView, 2> mates, std::span<HitList> hits, Results& results);
  /// Returns whether there was a pair to report.
  bool report_concordant(std::span<const QueryView> mates, Results& results);
  /// Returns whether a mate had hits that were asked for but not kept.
  bool report_discordant(std::span<const QueryView> mates, Results& results);
  /// Writes `line.primary_hit`, and then the others that `next_hit` gives in order.
  template <class NextHit>
  void report_alone(Line line, NextHit next_hit, Results& results);
  /// The first of these sorted hits, or any as good if ties are spread. It is null for none.
  const Hit* choose_primary(const QueryView& read, std::span<const Hit> hits) const;

  void write(const Line& line, Results& results);
  ReadPlace locate(const Hit* hit);
  std::string_view describe_mismatches(const Hit& hit, std::uint64_t length);

  std::uint64_t max_hits_;
  bool spreads_ties_;
  std::optional<unsigned> turned_mate_;
  std::unique_ptr<ResultEncoder<Alignment>> encoder_;
  Totals& totals_;
  MatchSummary summary_;
  RecordFinder& records_;
  Pairing pairing_;
  std::vector<Hit> best_hits_;
  std::string mismatch_text_;
};

}  // namespace exsa
