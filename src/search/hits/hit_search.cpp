#include "search/hits/hit_search.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "extmem/memory/plan.h"
#include "search/batches/read_job.h"
#include "search/hits/hit_sweep.h"
#include "search/hits/query_search.h"

namespace exsa {
namespace {

constexpr MemoryNeed kBatch = thread_need("a batch with its seeds", 640 * kKiB);
constexpr MemoryNeed kResults = thread_need("its results", Results::kFullBytes);
// Larger caches would get large pages, which one pattern should not have to wait for.
constexpr MemoryNeed kRankCaches{"caches of the arrays", 5, 320 * kKiB, 640 * kKiB, true};
constexpr MemoryNeed kTextCache{"a cache of the text", 6, 384 * kKiB, 3 * kMiB, true};
constexpr MemoryNeed kRecords{"a cache of the records", 8, 512 * kKiB, 64 * kMiB, true};
constexpr MemoryNeed kSpills{"the sorters of two mates' hits", 12, 768 * kKiB, 96 * kMiB, true};
constexpr MemoryNeed kSweptHits{"its batch's hits from a sweep", 6, 384 * kKiB, 16 * kMiB, true};

MemoryNeeds needs_for_answering(const HitSearch& search, std::uint64_t longest_query) {
  return {kBatch,
          kResults,
          kRankCaches,
          kTextCache,
          kRecords,
          kSpills,
          kSweptHits,
          {"the rounding of those to blocks", 3, 192 * kKiB, kAllOnes, true},
          thread_need("a search of seeds", SeedSearch::kMemory),
          thread_need("its lists of hits", (search.pair_rules ? 3 : 1) * HitList::kMemory),
          thread_need("a reporter", search.reporter_memory),
          thread_need("the reporter's buffers", search.reporter_buffers),
          fixed_need("one long query", longest_query * search.bytes_per_long_letter)};
}

/// Rules that find all hits that a single query or a mate needs.
SearchRules widest_rules(const HitSearch& search) {
  SearchRules widest = search.pair_rules.value_or(search.rules);
  widest.keep = std::max(widest.keep, search.rules.keep);
  widest.near_best_only &= search.rules.near_best_only;
  return widest;
}

/// Finds the hits of batches, or takes them from a sweep, and reports them.
class Answerer final : public BatchWorker {
 public:
  Answerer(const StoredIndex& index, const HitSearch& job, Workspace& workspace, HitSweep* sweep,
           const MemoryPlan& plan)
      : job_(job),
        budget_(workspace.memory()),
        sweep_(sweep),
        lease_(budget_, plan[kBatch] + plan[kResults] + job.reporter_memory),
        search_(index, widest_rules(job), budget_, Caching::random(plan[kRankCaches] / 5 * 4),
                Caching::random(plan[kTextCache])),
        records_(index, budget_, plan[kRecords]),
        reporter_(job.make_reporter(records_, search_.text())) {
    hits_.reserve(3);
    hits_.emplace_back(workspace, job.rules, plan[kSpills] / 2);
    while (job.pair_rules && hits_.size() < 3) {
      hits_.emplace_back(workspace, *job.pair_rules, plan[kSpills] / 2);
    }
    if (sweep != nullptr) swept_.emplace(*sweep, workspace, plan[kSweptHits]);
    bytes_.reserve(2 * Results::kFullBytes);
  }

  bool prepare(const BatchTurn& turn) override { return swept_ && swept_->prepare(turn); }

  void process(const ReadBatch& batch, const BatchTurn& turn) override {
    const std::uint64_t longest = batch.longest();
    const MemoryLease lease(budget_,
                            longest > kLongQuery ? longest * job_.bytes_per_long_letter : 0);
    Results results([this](std::string& bytes) { reporter_->seal(bytes); }, job_.write, turn,
                    bytes_);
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

  const HitSearch& job_;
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

class HitJob final : public ReadJob {
 public:
  HitJob(const StoredIndex& index, const HitSearch& search, Workspace& workspace)
      : ReadJob(index, workspace,
                needs_for_answering(search, search.longest_query) +
                    MemoryNeeds{fixed_need("the sort of a sweep's hits", 512 * kKiB)}),
        search_(search),
        keys_per_seed_(index.shape().both_strands ? 1 : 2) {}

 private:
  bool read(ReadBatch& batch) override { return search_.read(batch); }
  double share_read() const override { return search_.share_read(); }
  std::uint64_t lookups_per_query() const override {
    return (search_.rules.mismatches + 1UL) * keys_per_seed_;
  }

  void sweep(StoredReads& reads, const Progress& progress) override {
    longest_swept_ = reads.longest();
    const MemoryPlan plan(workspace(),
                          {{"the sort of the hits", 1, 0, 256 * kMiB},
                           {"the sweep, and then the answers", 5,
                            least_memory(needs_for_answering(search_, longest_swept_))}});
    sweep_.emplace(access(), reads, widest_rules(search_), plan.first(), progress);
  }

  void answer_reads(const ReadBatchSource& source) override {
    const MemoryPlan plan(
        workspace(), needs_for_answering(search_, sweep_ ? longest_swept_ : search_.longest_query));
    run_batches(plan.threads(), source, [&] {
      return std::make_unique<Answerer>(access().index(), search_, workspace(),
                                        sweep_ ? &*sweep_ : nullptr, plan);
    });
  }

  void forget() override { sweep_.reset(); }

  const HitSearch& search_;
  unsigned keys_per_seed_;
  std::optional<HitSweep> sweep_;
  std::uint64_t longest_swept_ = 0;
};

}  // namespace

void search_hits(const StoredIndex& index, const HitSearch& search, Workspace& workspace) {
  HitJob(index, search, workspace).run();
}

}  // namespace exsa
