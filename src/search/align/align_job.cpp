#include "search/align/align_job.h"

#include <algorithm>
#include <utility>

#include "extmem/memory_share.h"
#include "search/align/align_worker.h"
#include "search/batches/read_job.h"

namespace exsa {
namespace {

/// Of the memory that is free when a batch is swept: for the sorter of the answers, for all
/// threads' copies of those to their current batches, and for their errands to the text.
constexpr MemoryShare kAnswersShare{1, 6};
constexpr MemoryShare kFindingsShare{1, 12};
constexpr MemoryShare kTextErrandsShare{1, 32};
constexpr std::uint64_t kLargestAnswersMemory = 256 * kMiB;
constexpr std::uint64_t kLargestFindingsMemory = 8 * kMiB;
/// Those shares of the least budget, and a thread's way into a sweep of keys.
constexpr std::uint64_t kLeastSweepingMemory = 6 * kMiB;
/// Of the time of a round, for its keys. Its sweeps of the text share the rest.
constexpr double kKeysShare = 0.6;

class AlignJob final : public ReadJob {
 public:
  AlignJob(const StoredIndex& index, const AlignOptions& options, ReadSource& source,
           ResultSink<Alignment>& sink, Workspace& workspace)
      : source_(source),
        sink_(sink),
        workspace_(workspace),
        access_(index, workspace,
                AlignWorker::kMemory + sink.encoder_memory() + kLeastSweepingMemory),
        setup_{.shape = index.shape(), .options = options},
        tally_(options, workspace.monitor()) {}

  AlignSummary run() {
    answer_reads(access_, *this);
    return tally_.finish();
  }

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
    sweep_memory_ = workspace_.memory().available();
    for (const SeedRound round : {SeedRound::first, SeedRound::second}) {
      const bool is_first = round == SeedRound::first;
      const Progress of_round = part_of(progress, is_first ? 0 : 0.5, is_first ? 0.5 : 1);
      // For the candidates and the rescues, and in the end for the output.
      const int text_sweeps = access_.text_fits() ? 0 : (is_first ? 2 : 3);
      sweep_keys(reads, round, part_of(of_round, 0, text_sweeps > 0 ? kKeysShare : 1));
      for (int done = 0; done < text_sweeps; ++done) {
        sweep_text(reads, part_of(part_of(of_round, kKeysShare, 1), share(done, text_sweeps),
                                  share(done + 1, text_sweeps)));
      }
    }
  }
  void answer(const ReadBatchSource& source) override {
    run_pass({.setup = setup_, .access = access_, .sink = &sink_, .tally = &tally_}, source,
             workspace_.threads(), sink_.encoder_memory());
    answered_histories_ = histories_;
  }
  /// Reads that were swept but not answered will come again, and must not be sampled twice.
  void forget() override {
    legacy_ = {};
    histories_ = answered_histories_;
  }

 private:
  std::uint64_t for_each_thread(MemoryShare memory_share) const {
    return memory_share.of(sweep_memory_) / workspace_.threads();
  }
  std::uint64_t findings_memory() const {
    return legacy_.answers ? std::min(for_each_thread(kFindingsShare), kLargestFindingsMemory) : 0;
  }
  std::uint64_t answers_memory() const {
    return std::min(kAnswersShare.of(sweep_memory_), kLargestAnswersMemory);
  }

  /// Uses up what the pass before has left.
  void run_pass(AlignPass pass, const ReadBatchSource& source, unsigned most_threads,
                std::uint64_t more_memory) {
    if (legacy_.answers) pass.before = &legacy_;
    pass.findings_memory = findings_memory();
    pass.histories = &histories_;
    const unsigned threads =
        access_.threads_with(AlignWorker::kMemory + pass.findings_memory + more_memory);
    run_batches(std::min(threads, most_threads), source,
                [&] { return std::make_unique<AlignWorker>(pass); });
    legacy_ = {};
  }
  void open_answers() {
    legacy_.answers = std::make_unique<AnswerSorter>(workspace_, answers_memory(), kAnswerBits);
  }

  void sweep_keys(StoredReads& reads, SeedRound round, const Progress& progress) {
    auto saved = std::make_unique<SavedGroups>(workspace_, reads.batch_count());
    // The look-ups size their buffers by what is free, so the workers' memory is set aside.
    const std::uint64_t worker_memory = AlignWorker::kMemory + findings_memory();
    const unsigned threads = access_.threads_with(worker_memory + Lookups::kLeastThreadMemory);
    MemoryLease set_aside(workspace_.memory(), threads * worker_memory);
    Lookups lookups(access_, rules_for_keys(limits_of(round), reads.queries() * lookups_per_query(),
                                            legacy_.answers));
    set_aside = {};
    run_pass({.setup = setup_, .access = access_, .keys = &lookups, .saved = saved.get()},
             reads.read(part_of(progress, 0, 0.2)), std::min(threads, lookups.threads()), 0);
    legacy_.groups = std::move(saved);
    open_answers();
    lookups.finish(part_of(progress, 0.2, 1));
    legacy_.answers->sort();
  }

  void sweep_text(StoredReads& reads, const Progress& progress) {
    constexpr Caching kOutsideWindow = Caching::random(64 * kKiB);
    constexpr std::uint64_t kReaderMemory = TextSweep::kReaderMemory + 3 * kOutsideWindow.bytes;
    auto saved = std::make_unique<SavedGroups>(workspace_, reads.batch_count());
    const std::uint64_t writer_memory = for_each_thread(kTextErrandsShare);
    const std::uint64_t beside_window = answers_memory() + workspace_.threads() * kReaderMemory +
                                        kTextErrandsShare.of(sweep_memory_);
    TextSweep text(access_.index(), workspace_, subtract_or_zero(sweep_memory_, beside_window),
                   writer_memory);
    run_pass({.setup = setup_, .access = access_, .text = &text, .saved = saved.get()},
             reads.read(part_of(progress, 0, 0.5)), workspace_.threads(), writer_memory);
    legacy_.groups = std::move(saved);
    open_answers();
    const auto answer_window = [&](const StoredIndex& window, TextSweep::Reader& errands) {
      TextReader reader(window.text(), workspace_.memory(), kOutsideWindow);
      answer_text_errands(reader, errands, *legacy_.answers);
    };
    text.run(workspace_.threads(), answer_window, part_of(progress, 0.5, 1));
    legacy_.answers->sort();
  }

  ReadSource& source_;
  ResultSink<Alignment>& sink_;
  Workspace& workspace_;
  IndexAccess access_;
  AlignSetup setup_;
  InsertHistories histories_;
  InsertHistories answered_histories_;
  AlignTally tally_;
  std::uint64_t sweep_memory_ = 0;
  AlignLegacy legacy_;
};

}  // namespace

AlignSummary align_to_sink(const StoredIndex& index, const AlignOptions& options,
                           ReadSource& source, ResultSink<Alignment>& sink, Workspace& workspace) {
  return AlignJob(index, options, source, sink, workspace).run();
}

}  // namespace exsa
