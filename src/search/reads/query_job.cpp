#include "search/reads/query_job.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "search/reads/query_search.h"
#include "search/reads/sweep.h"

namespace exsa {
namespace {

/// How the budget is shared out among the threads that answer queries.
class ThreadShares {
 public:
  /// The caches and sorters of a thread take this many units.
  static constexpr std::uint64_t kUnits = 5;
  static constexpr std::uint64_t kLeastUnit = 512 * kKiB;
  /// A batch with its probes and seeds, and its results.
  static constexpr std::uint64_t kBatchMemory = 640 * kKiB + Results::kFullBytes;

  explicit ThreadShares(const QueryJob::Needs& needs)
      : fixed_(kBatchMemory + needs.reporter_memory + SeedSearch::kMemory +
               (needs.pair_rules ? 3 : 1) * HitList::kMemory),
        for_long_queries_(needs.longest_query * needs.bytes_per_long_letter) {}

  std::uint64_t for_long_queries() const { return for_long_queries_; }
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
  Answerer(const StoredIndex& index, QueryJob& job, Workspace& workspace, Sweep* sweep,
           std::uint64_t unit)
      : job_(job),
        needs_(job.needs()),
        budget_(workspace.memory()),
        sweep_(sweep),
        unit_(unit),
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
    bytes_.reserve(2 * Results::kFullBytes);
  }

  void process(const ReadBatch& batch, const BatchTurn& turn) override {
    const std::uint64_t longest = batch.longest();
    const MemoryLease lease(budget_,
                            longest > kLongQuery ? longest * needs_.bytes_per_long_letter : 0);
    if (sweep_ != nullptr) swept_.emplace(*sweep_, turn.number, unit_);
    Results results(job_, *reporter_, turn, bytes_);
    for (Span group; group.end < batch.size();) {
      group = {group.end, std::min(batch.size(), group.end + search_.group_size())};
      if (batch[group.end - 1].mate_follows) --group.end;
      answer_group(batch, group, results);
    }
    swept_.reset();
    results.finish();
  }

 private:
  bool is_swept(const QueryView& query) const {
    return sweep_ != nullptr && sweep_->covers(query.sequence.size());
  }

  void answer_group(const ReadBatch& batch, Span group, Results& results) {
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
          swept_->collect(group.begin + at, hits);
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
  Sweep* sweep_;
  std::uint64_t unit_;
  MemoryLease lease_;
  QuerySearch search_;
  RecordFinder records_;
  std::unique_ptr<Reporter> reporter_;
  std::vector<HitList> hits_;  ///< For a query alone, and then for two mates.
  std::optional<Sweep::BatchHits> swept_;
  std::vector<QueryView> queries_;
  std::vector<std::string_view> sequences_;
  std::string bytes_;
};

class QueryRun {
 public:
  QueryRun(StoredIndex index, QueryJob& job, Workspace& workspace)
      : index_(std::move(index)), job_(job), workspace_(workspace), shares_(job.needs()) {}

  void run() {
    answer_while_cheap();
    if (!put_back_) return;
    const auto read = [this](ReadBatch& batch) { return read_batch(batch); };
    const std::uint64_t spare =
        shares_.least(shares_.threads(workspace_.memory().available() / 4, workspace_.threads()));
    if (index_.try_map(kSearchedParts, workspace_, spare)) {
      index_.try_map({Part::records, Part::record_names}, workspace_, spare);
      return answer(read, nullptr);
    }
    workspace_.scratch().open();
    while (put_back_ || !has_ended_) {
      Sweep sweep(index_, job_.needs().widest_rules(), workspace_);
      sweep.store(read, shares_.for_long_queries());
      sweep.search();
      answer([&](ReadBatch& batch) { return sweep.next(batch); }, &sweep);
    }
  }

 private:
  static inline const std::vector<Part> kSearchedParts{
      Part::text, Part::breaks, Part::break_directory, Part::sa, Part::prefixes};

  bool read_batch(ReadBatch& batch) {
    if (put_back_) {
      std::swap(batch, *put_back_);
      put_back_.reset();
      return true;
    }
    batch.clear();
    const std::uint64_t full_bytes = workspace_.buffer_bytes(ReadBatch::kFullBytes);
    while (!has_ended_ && !batch.is_full(full_bytes)) has_ended_ = !job_.read(batch);
    return batch.size() > 0;
  }

  /// Reads single pages for as long as that adds up to a small part of the index, or to no more
  /// than the whole if the queries end there. The batch that goes beyond is put back.
  void answer_while_cheap() {
    const SearchRules rules = job_.needs().widest_rules();
    const SeedPlan plan(index_.shape(), rules);
    std::uint64_t index_bytes = 0;
    for (const Part part : kSearchedParts) index_bytes += index_.file(part).size();
    std::uint64_t spent = 0;
    const SeedPlan::Visitor spend = [&](const Seed& seed) { spent += plan.bytes_read_for(seed); };
    const auto read_if_cheap = [&](ReadBatch& batch) {
      if (!read_batch(batch)) return false;
      const std::uint64_t allowance = has_ended_ ? index_bytes : index_bytes / 16;
      ProbePacker packer(index_.shape(), rules);
      for (std::size_t at = 0; at < batch.size() && spent <= allowance; ++at) {
        const std::string_view sequence = batch[at].sequence;
        plan.for_each_seed(packer.pack({&sequence, 1}).front(), spend);
      }
      if (spent > allowance) put_back_ = std::move(batch);
      return !put_back_;
    };
    answer(read_if_cheap, nullptr);
  }

  void answer(const std::function<bool(ReadBatch&)>& read, Sweep* sweep) {
    const std::uint64_t memory = workspace_.memory().available();
    const unsigned threads = shares_.threads(memory, workspace_.threads());
    const std::uint64_t unit = shares_.unit(memory, threads);
    run_batches(threads, read,
                [&] { return std::make_unique<Answerer>(index_, job_, workspace_, sweep, unit); });
  }

  StoredIndex index_;
  QueryJob& job_;
  Workspace& workspace_;
  ThreadShares shares_;
  std::optional<ReadBatch> put_back_;
  bool has_ended_ = false;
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
