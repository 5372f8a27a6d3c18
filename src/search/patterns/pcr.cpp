#include "search/patterns/pcr.h"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "extmem/containers/scratch_stream.h"
#include "search/hits/hit_search.h"
#include "search/patterns/pcr_summary.h"
#include "search/patterns/primer_source.h"

namespace exsa {
namespace {

constexpr std::uint64_t kSiteBlockBytes = 32 * kKiB;
/// The copies of two long primers, which may also be their name.
constexpr std::uint64_t kBytesPerLongPrimerLetter = 14;

/// The sites of one primer on one strand, from left to right, of which any can be read.
class SiteList {
 public:
  explicit SiteList(Workspace& workspace) : bytes_(workspace, kSiteBlockBytes) {}

  void clear() { bytes_.clear(); }
  void push(const Hit& hit) { bytes_.write(std::as_bytes(std::span(&hit.order, 1))); }
  std::uint64_t size() const { return bytes_.size() / sizeof(Hit::order); }
  /// A site beyond every record follows the last.
  Hit operator[](std::uint64_t number) {
    Hit hit = Hit::at(0, kMostPositions - 1);
    if (number >= size()) return hit;
    bytes_.seek(number * sizeof hit.order);
    bytes_.read(std::as_writable_bytes(std::span(&hit.order, 1)));
    return hit;
  }

 private:
  ScratchStream bytes_;
};

/// The products of one strand, by start and end: each site of the primer that opens them, with each
/// reversed site of the other within reach.
class ProductStream {
 public:
  ProductStream(Workspace& workspace, RecordFinder& records, std::uint64_t max_length, bool reverse)
      : opening(workspace),
        closing(workspace),
        records_(records),
        max_length_(max_length),
        product_{.reverse = reverse} {}

  /// Goes to the first product, once the sites are in.
  void start(std::uint64_t opening_length, std::uint64_t closing_length) {
    opening_length_ = opening_length;
    closing_length_ = closing_length;
    opener_ = first_closer_ = 0;
    shortest_refused_ = kAllOnes;
    advance();
  }
  bool empty() const { return is_empty_; }
  const PcrProduct& product() const { return product_; }
  /// The shortest product so far that was too long, or kAllOnes.
  std::uint64_t shortest_refused() const { return shortest_refused_; }

  void advance() {
    is_empty_ = false;
    for (; opener_ < opening.size() && first_closer_ < closing.size(); ++opener_) {
      const Hit opener = opening[opener_];
      const Position start = opener.position();
      if (!closer_) {
        while (closing[first_closer_].position() < start + opening_length_) ++first_closer_;
        closer_ = first_closer_;
      }
      const Hit closer = closing[*closer_];
      const Position end = closer.position() + closing_length_;
      const std::uint64_t length = end - start;
      // Finding the record is slow, so it is skipped for a length that is neither a product nor the
      // shortest one above `max_length_`.
      const bool is_in_record =
          length < shortest_refused_ && records_.at(start).positions.contains(end - 1);
      if (is_in_record && length > max_length_) shortest_refused_ = length;
      if (is_in_record && length <= max_length_) {
        const RecordFinder::Found record = records_.at(start);
        product_.record = record.number;
        product_.start = start - record.positions.begin;
        product_.end = end - record.positions.begin;
        product_.mismatches = opener.mismatches() + closer.mismatches();
        ++*closer_;
        return;
      }
      closer_.reset();
    }
    is_empty_ = true;
  }

  SiteList opening;
  SiteList closing;

 private:
  RecordFinder& records_;
  std::uint64_t max_length_;
  std::uint64_t opening_length_ = 0;
  std::uint64_t closing_length_ = 0;
  std::uint64_t opener_ = 0;
  std::uint64_t first_closer_ = 0;       ///< The first that lies beyond the opener.
  std::optional<std::uint64_t> closer_;  ///< The next to try, once the opener has had a product.
  std::uint64_t shortest_refused_ = kAllOnes;
  bool is_empty_ = true;
  PcrProduct product_;
};

bool lies_before(const PcrProduct& one, const PcrProduct& other) {
  return std::tie(one.record, one.start, one.end) < std::tie(other.record, other.start, other.end);
}

class ProductReporter final : public Reporter {
 public:
  ProductReporter(const ResultSink<PrimedProduct>& sink, RecordFinder& records,
                  std::uint64_t max_length, PcrSummary& summary, Workspace& workspace)
      : strands_{ProductStream(workspace, records, max_length, false),
                 ProductStream(workspace, records, max_length, true)},
        encoder_(sink.make_encoder(records)),
        summary_(summary) {}

  void report(std::span<const QueryView> primers, std::span<HitList> hits,
              Results& results) override {
    // The forward primer opens the products of the forward strand, and closes the others.
    for (const unsigned primer : {0, 1}) {
      SiteList& opening = strands_[primer].opening;
      SiteList& closing = strands_[1 - primer].closing;
      opening.clear();
      closing.clear();
      for (std::uint64_t left = hits[primer].size(); left > 0; --left) {
        const Hit hit = hits[primer].next();
        (hit.reverse() ? closing : opening).push(hit);
      }
    }
    auto& [plus, minus] = strands_;
    plus.start(primers[0].sequence.size(), primers[1].sequence.size());
    minus.start(primers[1].sequence.size(), primers[0].sequence.size());
    if (plus.empty() && minus.empty()) {
      summary_.add(primers, {.sites = {plus.opening.size() + minus.closing.size(),
                                       minus.opening.size() + plus.closing.size()},
                             .shortest_product =
                                 std::min(plus.shortest_refused(), minus.shortest_refused())});
    }
    while (!plus.empty() || !minus.empty()) {
      const bool takes_minus =
          plus.empty() || (!minus.empty() && lies_before(minus.product(), plus.product()));
      ProductStream& next = takes_minus ? minus : plus;
      PrimedProduct primed{primers[0], next.product()};
      primed.product.pair = primers[0].number / 2;
      encoder_->append(primed, results.next_record());
      next.advance();
    }
  }
  void seal(std::string& bytes) override { encoder_->seal(bytes); }

 private:
  std::array<ProductStream, 2> strands_;
  std::unique_ptr<ResultEncoder<PrimedProduct>> encoder_;
  PcrSummary& summary_;
};

}  // namespace

void search_products(const StoredIndex& index, const PrimerInput& primers,
                     const PcrOptions& options, ResultSink<PrimedProduct>& sink,
                     Workspace& workspace) {
  PrimerSource source(primers, options, index, workspace);
  PcrSummary summary;
  HitSearch search{.rules = source.rules(),
                   .pair_rules = source.rules(),
                   .reporter_memory = sink.encoder_memory(),
                   .reporter_buffers = 4 * kSiteBlockBytes,
                   .longest_query = source.longest(),
                   .bytes_per_long_letter = kBytesPerLongPrimerLetter,
                   .read = [&](ReadBatch& batch) { return source.read(batch); },
                   .share_read = [&] { return source.share_read(); },
                   .write = [&](std::string_view bytes) { sink.write(bytes); }};
  search.make_reporter = [&](RecordFinder& records, TextReader& /*text*/) {
    return std::make_unique<ProductReporter>(sink, records, options.max_length, summary, workspace);
  };
  search_hits(index, search, workspace);
  summary.report(source.pairs_read(), workspace.monitor());
}

}  // namespace exsa
