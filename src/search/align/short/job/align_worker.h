#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "extmem/containers/scratch_stream.h"
#include "extmem/memory/plan.h"
#include "search/align/short/job/align_tally.h"
#include "search/align/short/job/direct_answers.h"
#include "search/align/short/job/swept_answers.h"
#include "search/align/short/pairs/insert_history.h"
#include "search/batches/results.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Where the Aligner of each block was saved. Each thread writes a stream of its own.
struct SavedStates {
  static constexpr std::uint64_t kBlockBytes = 64 * kKiB;

  SavedStates(MemoryBudget& budget, std::uint64_t blocks)
      : lease(budget, blocks * sizeof(ScratchStream::Bookmark)), starts(blocks) {}

  MemoryLease lease;
  std::vector<ScratchStream::Bookmark> starts;
};

/// What a pass over stored reads leaves for the next.
struct SavedPass {
  std::unique_ptr<SavedStates> states;
  std::unique_ptr<AnswerSorter> answers;
};

/// One for each SeedRound. A sweep takes all blocks through one round before any starts the next,
/// so a round can know only what the same round of earlier blocks has shown.
using InsertHistories = std::array<InsertHistory, 2>;

/// One pass over reads. It takes each block as far as it can without waiting for a sweep. Exactly
/// one of `keys`, `text` and `sink` is set, and says where the pass ends.
struct AlignPass {
  const AlignSetup& setup;
  IndexAccess& access;
  const SavedPass* before = nullptr;  ///< If it is null, the blocks start afresh.
  std::uint64_t findings_memory = 0;  ///< For each thread's share of `before->answers`.
  InsertHistories* histories = nullptr;

  Lookups* keys = nullptr;
  TextSweep* text = nullptr;
  SavedStates* saved = nullptr;  ///< Goes with either of those.

  ResultSink<Alignment>* sink = nullptr;
  AlignTally* tally = nullptr;  ///< Goes with the sink.
};

/// One thread's part in an AlignPass.
///
/// Memory: `needs` and the pass's `findings_memory`; and that of a writer to a sweep, or an
/// encoder.
class AlignWorker final : public BatchWorker {
 public:
  static MemoryNeeds needs();

  explicit AlignWorker(const AlignPass& pass);

  bool prepare(const BatchTurn& turn) override { return findings_ && findings_->prepare(turn); }
  void process(const ReadBatch& batch, const BatchTurn& turn) override;
  void finish() override;

 private:
  /// Takes the step that waits, which must not be the last.
  void take_step(KeyAnswers& keys, TextAnswers& text, const ReadBatch& batch,
                 const BatchTurn& turn);
  InsertModel model_for(const ReadBatch& batch, const BatchTurn& turn);
  void report(TextAnswers& text, const ReadBatch& batch, const BatchTurn& turn);

  const AlignPass& pass_;
  MemoryLease lease_;
  RecordFinder records_;
  Aligner aligner_;
  DirectAnswers direct_;

  std::optional<ScratchStream> loader_;
  std::optional<BatchFindings<AnswerItem>> findings_;
  std::optional<ScratchStream> saver_;
  std::optional<Lookups::Asker> key_asker_;
  std::optional<TextSweep::Writer> text_asker_;

  std::unique_ptr<ResultEncoder<Alignment>> encoder_;
  std::string bytes_;
};

}  // namespace exsa
