#include "search/hits/query_job.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "extmem/memory_share.h"
#include "search/batches/read_job.h"
#include "search/hits/hit_sweep.h"
#include "search/hits/query_search.h"

namespace exsa {
namespace {

/// For the sorter of a sweep's hits.
constexpr MemoryShare kHitsShare{1, 6};
constexpr std::uint64_t kLeastHitsMemory = 512 * kKiB;
constexpr std::uint64_t kLargestHitsMemory = 256 * kMiB;

/// How the budget is shared out among the threads that answer queries.
class ThreadShares {
 public:
  /// The caches and sorters of a thread take this many units.
  static constexpr std::uint64_t kUnits = 5;
  static constexpr std::uint64_t kLeastUnit = 512 * kKiB;
  /// A batch with its strands and seeds, and its results.
  static constexpr std::uint64_t kBatchMemory = 640 * kKiB + Results::kFullBytes;

  ThreadShares(const QueryJob::Needs& needs, std::uint64_t longest_query)
      : fixed_(kBatchMemory + needs.reporter_memory + needs.reporter_buffers + SeedSearch::kMemory +
               (needs.pair_rules ? 3 : 1) * HitList::kMemory),
        for_long_queries_(longest_query * needs.bytes_per_long_letter) {}

  std::uint64_t least(unsigned threads) const {
    return for_long_queries_ + threads * (fixed_ + kUnits * kLeastUnit);
  }
  unsigned threads(std::uint64_t memory, unsigned most) const {
    while (most > 1 && least(most) > memory) --most;
    return most;
  }
  std::uint64_t unit(std::uint64_t memory, unsigned threads) const {
    return std::min(kLeastUnit + subtract_or_zero(memory, least(threads)) / threads / kUnits,
                    64 * kMiB);
  }

 private:
  std::uint64_t fixed_;
  std::uint64_t for_long_queries_;
};

/// Finds the hits of batches, or takes them from a sweep, and reports them.
class Answerer final : public BatchWorker {
 public:
  Answerer(const StoredIndex& index, QueryJob& job, Workspace& workspace, HitSweep* sweep,
           std::uint64_t unit)
      : job_(job),
        needs_(job.needs()),
        budget_(workspace.memory()),
        sweep_(sweep),
        lease_(budget_, ThreadShares::kBatchMemory + needs_.reporter_memory),
        // Larger caches would get large pages, which one pattern should not have to wait for.
        search_(index, needs_.widest_rules(), budget_, Caching::random(std::min(unit, kMiB) / 2),
                Caching::random(std::min(unit, 4 * kMiB) / 4 * 3)),
        records_(index, budget_, unit),
        reporter_(job.make_reporter(records_, search_.text())) {
    hits_.reserve(3);
    hits_.emplace_back(workspace, needs_.rules, unit / 4 * 3);
    while (needs_.pair_rules && hits_.size() < 3) {
      hits_.emplace_back(workspace, *needs_.pair_rules, unit / 4 * 3);
    }
    if (sweep != nullptr) swept_.emplace(*sweep, workspace, std::min(unit / 4 * 3, 16 * kMiB));
    bytes_.reserve(2 * Results::kFullBytes);
  }

  bool prepare(const BatchTurn& turn) override { return swept_ && swept_->prepare(turn); }

  void process(const ReadBatch& batch, const BatchTurn& turn) override {
    const std::uint64_t longest = batch.longest();
    const MemoryLease lease(budget_,
                            longest > kLongQuery ? longest * needs_.bytes_per_long_letter : 0);
    Results results([this](std::string& bytes) { reporter_->seal(bytes); },
                    [this](std::string_view bytes) { job_.write(bytes); }, turn, bytes_);
    for (Span group; group.end < batch.size();) {
      group = {group.end, std::min(batch.size(), group.end + search_.group_size())};
      if (batch[group.end - 1].mate_follows) --group.end;
      answer_group(batch, turn, group, results);
    }
    results.finish();
  }

 private:
  bool is_swept(const QueryView& query) const {
    return sweep_ != nullptr && sweep_->covers(query.sequence.size());
  }

  void answer_group(const ReadBatch& batch, const BatchTurn& turn, Span group, Results& results) {
    queries_.clear();
    sequences_.clear();
    for (std::size_t at = group.begin; at < group.end; ++at) {
      queries_.push_back(batch[at]);
      if (!is_swept(queries_.back())) sequences_.push_back(queries_.back().sequence);
    }
    search_.look_up(sequences_);
    for (std::size_t at = 0, searched = 0; at < queries_.size();) {
      const bool is_pair = queries_[at].mate_follows;
      const std::span together(&queries_[at], is_pair ? 2 : 1);
      const std::span lists(&hits_[is_pair ? 1 : 0], together.size());
      for (HitList& hits : lists) {
        if (is_swept(queries_[at])) {
          swept_->collect(StoredReads::read_number(turn, group.begin + at), hits);
        } else {
          search_.collect(searched++, hits);
        }
        hits.sort();
        ++at;
      }
      reporter_->report(together, lists, results);
      for (HitList& hits : lists) hits.clear();
    }
  }

  QueryJob& job_;
  QueryJob::Needs needs_;
  MemoryBudget& budget_;
  const HitSweep* sweep_;
  MemoryLease lease_;
  QuerySearch search_;
  RecordFinder records_;
  std::unique_ptr<Reporter> reporter_;
  std::vector<HitList> hits_;  ///< For a query alone, and then for two mates.
  std::optional<HitSweep::Reader> swept_;
  std::vector<QueryView> queries_;
  std::vector<std::string_view> sequences_;
  std::string bytes_;
};

class QueryRun final : public ReadJob {
 public:
  QueryRun(const StoredIndex& index, QueryJob& job, Workspace& workspace)
      : job_(job),
        needs_(job.needs()),
        access_(index, workspace,
                ThreadShares(needs_, needs_.longest_query).least(1) + kLeastHitsMemory) {}

  void run() { answer_reads(access_, *this); }

  bool read(ReadBatch& batch) override { return job_.read(batch); }
  double share_read() const override { return job_.share_read(); }
  std::uint64_t lookups_per_query() const override {
    return (needs_.rules.mismatches + 1UL) * (access_.index().shape().both_strands ? 1 : 2);
  }

  void sweep(StoredReads& reads, const Progress& progress) override {
    longest_swept_ = reads.longest();
    const std::uint64_t memory = access_.workspace().memory().available();
    const std::uint64_t for_hits =
        std::min({kHitsShare.of(memory), kLargestHitsMemory,
                  subtract_or_zero(memory, ThreadShares(needs_, longest_swept_).least(1))});
    sweep_.emplace(access_, reads, needs_.widest_rules(), for_hits, progress);
  }
  void answer(const ReadBatchSource& source) override {
    Workspace& workspace = access_.workspace();
    const std::uint64_t memory = workspace.memory().available();
    const ThreadShares shares(needs_, sweep_ ? longest_swept_ : needs_.longest_query);
    const unsigned threads = shares.threads(memory, workspace.threads());
    const std::uint64_t unit = shares.unit(memory, threads);
    run_batches(threads, source, [&] {
      return std::make_unique<Answerer>(access_.index(), job_, workspace,
                                        sweep_ ? &*sweep_ : nullptr, unit);
    });
  }
  void forget() override { sweep_.reset(); }

 private:
  QueryJob& job_;
  QueryJob::Needs needs_;
  IndexAccess access_;
  std::optional<HitSweep> sweep_;
  std::uint64_t longest_swept_ = 0;
};

}  // namespace

SearchRules QueryJob::Needs::widest_rules() const {
  SearchRules widest = pair_rules.value_or(rules);
  widest.keep = std::max(widest.keep, rules.keep);
  widest.near_best_only &= rules.near_best_only;
  return widest;
}

void run_queries(const StoredIndex& index, QueryJob& job, Workspace& workspace) {
  QueryRun(index, job, workspace).run();
}

}  // namespace exsa
