#include "search/align/short/job/align_job.h"

#include <algorithm>
#include <utility>

#include "extmem/memory/plan.h"
#include "search/align/short/job/align_worker.h"
#include "search/batches/read_job.h"

namespace exsa {
namespace {

// While a batch is swept.
constexpr MemoryNeed kAnswers{"the sort of the answers", 16, 0, 256 * kMiB};
constexpr MemoryNeed kFindings{"the answers to a thread's block", 8, 0, 8 * kMiB, true};
constexpr MemoryNeed kTextRequests{"a thread's requests to the text", 3, 0, kAllOnes, true};
constexpr MemoryNeed kPasses{"the workers, the look-ups or a window of the text", 69};
/// Of the time of a round, for its keys. Its sweeps of the text share the rest.
constexpr double kKeysShare = 0.6;

class AlignJob final : public ReadJob {
 public:
  AlignJob(const StoredIndex& index, const AlignOptions& options, ReadSource& source,
           ResultSink<Alignment>& sink, Workspace& workspace)
      : ReadJob(index, workspace,
                AlignWorker::needs() + MemoryNeeds{thread_need("an encoder", sink.encoder_memory()),
                                                   Lookups::kThreadNeed,
                                                   fixed_need("a sweep's answers", 2 * kMiB)}),
        source_(source),
        sink_(sink),
        setup_{.shape = index.shape(), .options = options},
        tally_(options, workspace.monitor()) {}

  AlignSummary finish() { return tally_.finish(); }

 private:
  /// A batch is one block, whose ends depend on the input alone.
  bool read(ReadBatch& batch) override {
    if (!source_.read(batch)) return false;
    for (std::uint64_t bases = 0, counted = 0;;) {
      while (counted < batch.size()) bases += batch[counted++].sequence.size();
      if (bases >= Aligner::kMostBases || batch.size() + 2 > Aligner::kMostReads ||
          batch.is_full(ReadBatch::kFullBytes) || !source_.read_in_lane(batch)) {
        break;
      }
    }
    batch.close(source_.lane_number());
    return true;
  }
  double share_read() const override { return source_.share_read(); }
  std::uint64_t lookups_per_query() const override { return Aligner::kUsualKeysPerRead; }

  void sweep(StoredReads& reads, const Progress& progress) override {
    sweep_memory_ = workspace().memory().available();
    sweep_plan_ = MemoryPlan(workspace(), {kAnswers, kFindings, kTextRequests, kPasses});
    for (const SeedRound round : {SeedRound::first, SeedRound::second}) {
      const bool is_first = round == SeedRound::first;
      const Progress of_round = part_of(progress, is_first ? 0 : 0.5, is_first ? 0.5 : 1);
      // For the candidates and the rescues, and in the end for the output.
      const int text_sweeps = access().text_fits() ? 0 : (is_first ? 2 : 3);
      sweep_keys(reads, round, part_of(of_round, 0, text_sweeps > 0 ? kKeysShare : 1));
      for (int done = 0; done < text_sweeps; ++done) {
        sweep_text(reads, part_of(part_of(of_round, kKeysShare, 1), share(done, text_sweeps),
                                  share(done + 1, text_sweeps)));
      }
    }
  }
  void answer_reads(const ReadBatchSource& source) override {
    run_pass({.setup = setup_, .access = access(), .sink = &sink_, .tally = &tally_}, source,
             workspace().threads(), sink_.encoder_memory());
    answered_histories_ = histories_;
  }
  /// Reads that were swept but not answered will come again, and must not be sampled twice.
  void forget() override {
    saved_ = {};
    histories_ = answered_histories_;
  }

  MemoryNeeds worker_needs() const {
    return AlignWorker::needs() +
           MemoryNeeds{thread_need(kFindings.name, saved_.answers ? sweep_plan_[kFindings] : 0)};
  }

  /// Uses up what the pass before has left.
  void run_pass(AlignPass pass, const ReadBatchSource& source, unsigned most_threads,
                std::uint64_t more_memory) {
    if (saved_.answers) pass.before = &saved_;
    const MemoryPlan plan(workspace(),
                          worker_needs() + MemoryNeeds{thread_need("its output", more_memory)},
                          most_threads);
    pass.findings_memory = plan[kFindings];
    pass.histories = &histories_;
    run_batches(plan.threads(), source, [&] { return std::make_unique<AlignWorker>(pass); });
    saved_ = {};
  }
  void open_answers() {
    saved_.answers =
        std::make_unique<AnswerSorter>(workspace(), sweep_plan_[kAnswers], kAnswerBits);
  }

  void sweep_keys(StoredReads& reads, SeedRound round, const Progress& progress) {
    auto saved = std::make_unique<SavedStates>(workspace().memory(), reads.batch_count());
    // The look-ups size their buffers by what is free, so the workers' memory is set aside.
    const unsigned threads =
        MemoryPlan(workspace(), worker_needs() + MemoryNeeds{Lookups::kThreadNeed}).threads();
    MemoryLease set_aside(workspace().memory(), threads * least_memory(worker_needs()));
    Lookups lookups(
        access(),
        rules_for_keys(limits_of(round), reads.queries() * lookups_per_query(), saved_.answers));
    set_aside = {};
    run_pass({.setup = setup_, .access = access(), .keys = &lookups, .saved = saved.get()},
             reads.read(part_of(progress, 0, 0.2)), std::min(threads, lookups.threads()), 0);
    saved_.states = std::move(saved);
    open_answers();
    lookups.finish(part_of(progress, 0.2, 1));
    saved_.answers->sort();
  }

  void sweep_text(StoredReads& reads, const Progress& progress) {
    constexpr Caching kOutsideWindow = Caching::random(64 * kKiB);
    auto saved = std::make_unique<SavedStates>(workspace().memory(), reads.batch_count());
    const std::uint64_t writer_memory = sweep_plan_[kTextRequests];
    const MemoryPlan plan(sweep_memory_,
                          {{"a window of the text", 1},
                           fixed_need(kAnswers.name, sweep_plan_[kAnswers]),
                           thread_need(kTextRequests.name, writer_memory),
                           TextSweep::kReaderNeed,
                           thread_need("caches of the text", 3 * kOutsideWindow.bytes)},
                          workspace().threads());
    TextSweep text(access().index(), workspace(), plan.first(), writer_memory);
    run_pass({.setup = setup_, .access = access(), .text = &text, .saved = saved.get()},
             reads.read(part_of(progress, 0, 0.5)), workspace().threads(), writer_memory);
    saved_.states = std::move(saved);
    open_answers();
    const auto answer_window = [&](const StoredIndex& window, TextSweep::Reader& requests) {
      TextReader reader(window.text(), workspace().memory(), kOutsideWindow);
      answer_text_requests(reader, requests, *saved_.answers);
    };
    text.run(plan.threads(), answer_window, part_of(progress, 0.5, 1));
    saved_.answers->sort();
  }

  ReadSource& source_;
  ResultSink<Alignment>& sink_;
  AlignSetup setup_;
  InsertHistories histories_;
  InsertHistories answered_histories_;
  AlignTally tally_;
  std::uint64_t sweep_memory_ = 0;
  MemoryPlan sweep_plan_{0, {kFindings}};
  SavedPass saved_;
};

}  // namespace

AlignSummary align_to_sink(const StoredIndex& index, const AlignOptions& options,
                           ReadSource& source, ResultSink<Alignment>& sink, Workspace& workspace) {
  AlignJob job(index, options, source, sink, workspace);
  job.run();
  return job.finish();
}

}  // namespace exsa
