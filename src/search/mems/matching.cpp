#include "search/mems/matching.h"

#include <algorithm>
#include <array>
#include <optional>

#include "exsa/error.h"
#include "extmem/memory/plan.h"
#include "index/catalog.h"
#include "search/batches/batch_job.h"
#include "search/mems/matches.h"
#include "search/mems/outer_matches.h"
#include "util/pacer.h"

namespace exsa {
namespace {

constexpr MemoryNeed kMatching = fixed_need("the queries, the sorters and a search", 10 * kMiB);
/// If the index fits in memory, larger batches would only delay the output.
constexpr MemoryNeed kSmallBatch{"a batch", 1, 0, 40 * kMiB};
/// In a sweep, a position needs as much scratch space as this many bytes of reads do.
constexpr std::uint64_t kBytesPerSweptPosition = 8;
constexpr std::uint64_t kPositionsPerReport = 4 * kMiB;

/// How both strands come to be searched: from the side of the queries, of the index, or not at all.
struct Strands {
  bool two_in_queries;
  bool two_in_reference;
};

/// What the kinds of matching share. Their results are in a sorter, along the text of the queries.
class MatchingRun : public BatchJob {
 public:
  MatchingRun(const StoredIndex& index, const QuerySource& source, Strands strands,
              std::uint64_t min_length, Workspace& workspace)
      : BatchJob(index, workspace, {kMatching}),
        source_(source),
        queries_(index.codes(), strands.two_in_queries, workspace),
        min_length_(min_length) {
    if (index.shape().both_strands && !strands.two_in_reference) {
      only_.emplace(index.shape(), workspace.memory());
    }
  }

  void run() {
    check_room_for_sweeps();
    answer_in_batches();
  }

  std::uint64_t store(std::uint64_t bytes) final {
    queries_.restart();
    const MemoryPlan plan(workspace(), {{"the mapped queries", access().fits() ? 4U : 1U},
                                        {"the search", access().fits() ? 6U : 5U}});
    if (access().fits()) {
      bytes = std::min(bytes, MemoryPlan(workspace(), {kSmallBatch, {"its search", 7}}).first());
    }
    bytes = workspace().buffer_bytes(bytes);
    const std::uint64_t most_positions =
        access().fits() ? kAllOnes : bytes / kBytesPerSweptPosition;
    const double before = share_read();
    for (std::uint64_t reported = 0;
         !has_ended_ && queries_.bytes() <= bytes && queries_.length() <= most_positions;) {
      has_ended_ = !source_.add_next(queries_);
      if (queries_.length() < reported + kPositionsPerReport) continue;
      reported = queries_.length();
      access().report(before);
    }
    if (queries_.size() == 0) return 0;
    queries_.finish(plan.first());
    return queries_.size();
  }
  double share_read() const final { return source_.share_read(); }

 protected:
  const QueryBatch& queries() const { return queries_; }

  MatchingJob job_for(Span units) {
    QueryBatch::Reader reader(queries_);
    return {access(), only_ ? &*only_ : nullptr, queries_,
            Span{reader.begin(units.begin), reader.begin(units.end)}, min_length_};
  }

  QueryStrand describe(QueryBatch::Reader& reader, std::uint64_t query, bool reverse) const {
    return {.query = queries_.first_number() + query,
            .name = reader.name(query),
            .length = reader.strand(query, reverse).size(),
            .reverse = reverse};
  }

 private:
  const QuerySource& source_;
  std::optional<ForwardStrand> only_;
  QueryBatch queries_;
  std::uint64_t min_length_;
  bool has_ended_ = false;
};

class MemRun final : public MatchingRun {
 public:
  MemRun(const StoredIndex& index, const QuerySource& source, const MemOptions& options,
         Workspace& workspace, const MemReceiver& receiver)
      : MatchingRun(
            index, source,
            {.two_in_queries = index.shape().alphabet == Alphabet::dna && !options.forward_only,
             .two_in_reference = false},
            options.min_length, workspace),
        kind_(options.kind),
        receiver_(receiver) {}

  void search(Span units, const Progress& progress) override {
    const MatchingJob job = job_for(units);
    matches_.emplace(job.workspace(), job.sorter_memory(),
                     FieldBits<ExactMatch>{queries().position_bits(), job.shape().position_bits(),
                                           queries().length_bits()});
    constexpr std::array kAdders{add_mems, add_mums, add_smems, add_reference_mums};
    kAdders.at(static_cast<std::size_t>(kind_))(job, *matches_, progress);
    matches_->sort();
  }

  void answer(Span units, const Progress& progress) override {
    QueryBatch::Reader reader(queries());
    Catalog catalog(access().index(), workspace().memory(),
                    MemoryPlan(workspace(), {{"the catalog", 1}, {"the receiver", 1}}).first());
    Pacer pacer(progress, {reader.begin(units.begin), reader.begin(units.end)});
    for (std::uint64_t query = units.begin; query < units.end; ++query) {
      for (const bool reverse : {false, true}) {
        if (reverse && !queries().two_strands()) continue;
        report(describe(reader, query, reverse), reader.strand(query, reverse), catalog, pacer);
      }
    }
  }
  void forget() override { matches_.reset(); }

 private:
  void report(const QueryStrand& strand, Span positions, Catalog& catalog, Pacer& pacer) {
    receiver_.begin(strand);
    for (MatchSorter& matches = *matches_; !matches.empty() && matches->query < positions.end;
         ++matches) {
      pacer.reach(matches->query);
      const Locus locus = catalog.locate(matches->reference, matches->length);
      receiver_.add({.query = strand.query,
                     .query_start = strand.reverse
                                        ? positions.end - matches->query - matches->length
                                        : matches->query - positions.begin,
                     .record = locus.record,
                     .start = locus.start,
                     .length = matches->length,
                     .reverse = strand.reverse});
    }
  }

  MemKind kind_;
  const MemReceiver& receiver_;
  std::optional<MatchSorter> matches_;
};

/// The longest match from a position is the rest of an outer match.
class StatisticsRun final : public MatchingRun {
 public:
  StatisticsRun(const StoredIndex& index, const QuerySource& source, Strands strands,
                Workspace& workspace, const StatisticsReceiver& receiver)
      : MatchingRun(index, source, strands, 1, workspace), receiver_(receiver) {}

  void search(Span units, const Progress& progress) override {
    const MatchingJob job = job_for(units);
    intervals_.emplace(job.workspace(), job.sorter_memory(),
                       FieldBits<Interval>{queries().position_bits(), queries().length_bits()});
    const auto interval_of = [](const OuterMatch& match, QueryBatch::Reader& reader) {
      return Interval{reader.forward_start(match.query, match.length), match.length};
    };
    find_outer_matches(job, *intervals_, interval_of, progress);
    intervals_->sort();
  }

  void answer(Span units, const Progress& progress) override {
    QueryBatch::Reader reader(queries());
    Sorter<Interval>& intervals = *intervals_;
    Pacer pacer(progress, {reader.begin(units.begin), reader.begin(units.end)});
    for (std::uint64_t query = units.begin; query < units.end; ++query) {
      receiver_.begin(describe(reader, query, false));
      const Span strand = reader.strand(query, false);
      Span reach;
      for (; !intervals.empty() && intervals->start < strand.end; ++intervals) {
        pacer.reach(intervals->start);
        const std::uint64_t start = intervals->start - strand.begin;
        if (start + intervals->length <= reach.end) continue;
        receiver_.add({reach.begin, start}, reach.end);
        reach = {start, start + intervals->length};
      }
      receiver_.add({reach.begin, strand.size()}, reach.end);
    }
  }
  void forget() override { intervals_.reset(); }

 private:
  struct Interval {
    Position start;
    std::uint64_t length;
  };

  const StatisticsReceiver& receiver_;
  std::optional<SharedSorter<Interval>> intervals_;
};

}  // namespace

void match_queries(const StoredIndex& index, const QuerySource& source, const MemOptions& options,
                   Workspace& workspace, const MemReceiver& receiver) {
  if (options.min_length == 0) throw UsageError("the least length of a match must be 1 or more");
  MemRun(index, source, options, workspace, receiver).run();
}

void measure_queries(const StoredIndex& index, const QuerySource& source, bool forward_only,
                     Workspace& workspace, const StatisticsReceiver& receiver) {
  const IndexShape& shape = index.shape();
  const Strands strands{
      .two_in_queries = shape.alphabet == Alphabet::dna && !forward_only && !shape.both_strands,
      .two_in_reference = !forward_only};
  StatisticsRun(index, source, strands, workspace, receiver).run();
}

}  // namespace exsa
